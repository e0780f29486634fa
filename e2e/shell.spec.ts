// What the desktop shell does for the station: it keeps it awake, running and cleanly stopped.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder, pinnedNode } from '../bin/pinned-node.js';
import { findOnPath } from '../scripts/browser.js';
import { Plc } from '../src/main/cli/plc.ts';
import { writeFiles } from '../test/files.ts';
import { freePort } from '../test/free-port.ts';
import { skipUnless } from '../test/outside.ts';
import { hostElectron } from './desktop/binary.ts';
import { expect, test } from './desktop.ts';

const BROKEN = { 'config/<img src=x>.yaml': 'station: [' };

const logOf = ({ dataFolder }) => readFileSync(join(dataFolder, 'logs/sightline.log'), 'utf8');

/** Electron numbers its blockers from zero. */
const countBlockers = ({ app }) =>
  app.evaluate(
    ({ powerSaveBlocker }) => [0, 1, 2, 3].filter((id) => powerSaveBlocker.isStarted(id)).length,
  );

/** Sends an event that only the system can cause. Resolves with whether it was asked to wait. */
const announce = ({ app }, name) =>
  app.evaluate(({ BrowserWindow, powerMonitor }, name) => {
    let waits = false;
    const source = name === 'shutdown' ? powerMonitor : BrowserWindow.getAllWindows()[0];
    source.emit(name, { preventDefault: () => (waits = true) });
    return waits;
  }, name);

/** Calls `stop` while a part waits for its image, and expects that part's result to be stored. */
async function expectPartFinished(station, stop) {
  const camera = { trigger_mode: 'On', width: 256, height: 256, latency_ms: 600 };
  const devices = [
    { type: 'simulated-camera', name: 'Top', params: camera },
    { type: 'inspection', name: 'Check', params: { tools: { lamp: { type: 'brightness' } } } },
  ];
  const address = async () => (await station.api('GET', '/links'))[0].address;
  await expect(async () => expect(await address()).toMatch(/:[1-9]/)).toPass({ timeout: 30_000 });
  await station.api('POST', '/recipes', { id: 'slow', title: 'Slow', devices });
  await station.api('POST', '/recipes/slow/activate', {});
  const plc = new Plc();
  await plc.connect({ host: '127.0.0.1', port: Number((await address()).split(':')[1]) });
  try {
    // A stop waits two seconds, in which a busy machine may not have started the workers.
    await expect.poll(async () => (await plc.inspect(6)).pass, { timeout: 40_000 }).toBe(true);
    await plc.until('trigger ready', ({ triggerReady }) => triggerReady);
    await plc.write({ trigger: true, partId: 7 });
    const status = await plc.until('trigger ack', ({ triggerAck }) => triggerAck);
    expect(status.resultValid).toBe(false);
    await stop();
  } finally {
    plc.cutOff();
  }
  expect(logOf(station)).toContain('The station has stopped');
  await station.start();
  const { results } = await station.api('GET', '/results?recipeId=slow');
  expect(results[0]).toMatchObject({ partId: 7, pass: true });
  await station.stop();
}

test.describe('a part under way is finished', () => {
  test.beforeEach(({ desktop }) => {
    writeFiles(desktop.station.dataFolder, {
      'config/plc.yaml': 'modbus: { socket: 127.0.0.1:0 }',
    });
  });

  test('when the IPC channel closes', async ({ desktop }) => {
    const { station, display } = desktop;
    await display.start();
    const port = await freePort();
    station.url = `http://127.0.0.1:${port}`;
    const entry = join(packageFolder, 'out/main/index.cjs');
    const own = [`--data=${station.dataFolder}`, `--port=${port}`];
    station.process = spawn(hostElectron(), [entry, '--no-sandbox', '--disable-gpu', ...own], {
      env: { ...desktop.environment, SIGHTLINE_NODE: pinnedNode() },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    await expectPartFinished(station, async () => {
      station.process.disconnect();
      expect(await once(station.process, 'exit')).toEqual([0, null]);
    });
  });

  test('when Windows asks to end the session, and until then nothing sleeps', async ({
    desktop,
  }) => {
    await desktop.open();
    expect(await countBlockers(desktop)).toBe(1);
    await expect(desktop.panel.bar).toBeVisible();
    await expect(desktop.panel.button('Minimise')).toBeHidden();
    await expectPartFinished(desktop.station, async () => {
      expect(await announce(desktop, 'query-session-end')).toBe(true);
      expect(await desktop.exited).toBe(0);
    });
  });
});

test.describe('the window that Windows gets', () => {
  test.beforeEach(() => {
    process.env.SIGHTLINE_TEST_FRAMELESS = '1';
  });
  test.afterEach(() => void delete process.env.SIGHTLINE_TEST_FRAMELESS);

  test('is moved, sized and closed by controls of the page, on every page', async ({ desktop }) => {
    skipUnless(findOnPath('xdotool'), 'xdotool is not installed', (why) => test.skip(true, why));
    await desktop.open();
    const { app, page, panel, station } = desktop;
    const window = await app.browserWindow(page);
    const xdotool = (words) =>
      execFileSync('xdotool', words.split(' '), { env: desktop.environment });
    await expect(panel.recipe).toContainText('Flange DN40');
    for (const name of ['Minimise', 'Maximise', 'Close Sightline']) {
      const { width, height } = await panel.button(name).boundingBox();
      expect(Math.min(width, height), name).toBeGreaterThanOrEqual(44);
    }

    const bounds = () => window.evaluate((own) => own.getBounds());
    await window.evaluate((own) => own.setBounds({ x: 10, y: 10, width: 1024, height: 700 }));
    await expect.poll(() => page.evaluate(() => [screenX, innerWidth])).toEqual([10, 1024]);
    xdotool('mousemove 300 30 mousedown 1 mousemove 340 40');
    await expect.poll(bounds).toEqual({ x: 50, y: 20, width: 1024, height: 700 });
    xdotool('mouseup 1');

    // With no window manager nothing is minimised or maximised, so this plays its part.
    await window.evaluate((own) => {
      for (const change of ['minimize', 'maximize', 'unmaximize'])
        own[change] = () => {
          own.last = change;
          own.emit(change);
        };
      own.isMaximized = () => own.last === 'maximize';
    });
    await panel.recipe.click();
    await panel.button('Maximise').click();
    await panel.button('Restore size').click();
    await panel.button('Minimise').click();
    await expect.poll(() => window.evaluate((own) => own.last)).toBe('minimize');
    await expect(panel.dialog).toBeVisible();

    const withheld = await window.evaluate((own) => {
      const prevented = [];
      const event = (name) => ({ preventDefault: () => prevented.push(name) });
      own.emit('system-context-menu', event('click'));
      own.webContents.emit('before-input-event', event('space'), { code: 'Space' });
      own.webContents.emit('before-input-event', event('alt+space'), { alt: true, code: 'Space' });
      return prevented;
    });
    expect(withheld).toEqual(['click', 'alt+space']);

    await station.api('POST', '/accounts', {
      name: 'tech',
      role: 'technician',
      password: 'long enough',
    });
    const config = { access: { window_role: 'none' }, station: { language: 'de' } };
    writeFiles(station.dataFolder, { 'config.json': config });
    await expect(page.getByLabel('Passwort', { exact: true })).toBeVisible();
    await panel.button('Sightline beenden').click({ noWaitAfter: true });
    expect(await desktop.exited).toBe(0);
    expect(logOf(station)).toContain('The station has stopped');
  });

  test('shows why the station cannot start, and left alone ends with 1', async ({ desktop }) => {
    writeFiles(desktop.station.dataFolder, BROKEN);
    await desktop.open();
    const { app, page, panel } = desktop;
    await expect(page.getByRole('alert')).toContainText('.yaml');
    await expect(panel.button('Minimise')).toBeVisible();
    expect(await countBlockers(desktop)).toBe(0);

    await app.evaluate(() => {
      const wait = setTimeout;
      globalThis.setTimeout = (then, ms, ...rest) => wait(then, ms === 60_000 ? 500 : ms, ...rest);
    });
    await panel.button('Try again').click({ noWaitAfter: true });
    expect(await desktop.exited).toBe(1);
  });
});

test('a kiosk shows the cause as text, and starts by itself once that is gone', async ({
  desktop,
}) => {
  const { station } = desktop;
  writeFiles(station.dataFolder, BROKEN);
  await desktop.open('--kiosk');
  const { app, page, panel } = desktop;
  await expect(page.getByRole('alert')).toContainText('<img src=x>.yaml');
  await expect(page.getByRole('alert').locator('img')).toHaveCount(0);
  expect(await countBlockers(desktop)).toBe(1);
  await app.evaluate(({ powerSaveBlocker }) => {
    const start = powerSaveBlocker.start.bind(powerSaveBlocker);
    powerSaveBlocker.start = (kind) => {
      globalThis.blocked = kind;
      return start(kind);
    };
  });

  rmSync(join(station.dataFolder, 'config'), { recursive: true });
  await expect(panel.recipe).toContainText('Flange DN40', { timeout: 45_000 });
  expect(await app.evaluate(() => globalThis.blocked)).toBe('prevent-app-suspension');
  expect(await countBlockers(desktop)).toBe(2);

  expect(await announce(desktop, 'shutdown')).toBe(true);
  expect(await desktop.exited).toBe(0);
  expect(logOf(station)).toContain('The station has stopped');
});

test('a kiosk whose data folder cannot be made says so on its page', async ({ desktop }) => {
  writeFiles(desktop.station.dataFolder, { file: '' });
  await desktop.open('--kiosk', '--data', join(desktop.station.dataFolder, 'file/cell'));
  await expect(desktop.page.getByRole('alert')).toContainText('cannot be the data folder');
});

test('a terminal that closes stops the station cleanly', async ({ desktop }) => {
  await desktop.open();
  await expect(desktop.panel.recipe).toContainText('Flange DN40');
  process.kill(-desktop.app.process().pid, 'SIGHUP');
  expect(await desktop.exited).toBe(0);
  expect(logOf(desktop.station)).toContain('The station has stopped');
});

test('a panel in kiosk mode keeps its display on', async ({ desktop }) => {
  await desktop.open('panel', `http://127.0.0.1:${await freePort()}`, '--kiosk');
  expect(await countBlockers(desktop)).toBe(1);
  expect(await announce(desktop, 'query-session-end')).toBe(false);
});
