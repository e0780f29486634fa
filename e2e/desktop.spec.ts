// The app as a user starts it, with the station in Electron's main process.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packageFolder } from '../bin/pinned-node.js';
import { findOnPath } from '../scripts/browser.js';
import { skipUnless } from '../test/outside.ts';
import {
  connectPlc,
  INSPECTION,
  openWithModbus,
  PATIENCE_MS,
  runRecipe,
  startWebCamera,
  TRIGGERED_CAMERA,
} from './desktop/cell.ts';
import { test as base, Desktop, expect } from './desktop.ts';
import { fakeCamera } from './gige.ts';
import { sightline } from './station.ts';
import { setParams, storedDevice } from './ui/panel.ts';
import { expectBrightness, expectMoving, firstPicture } from './ui/pixels.ts';

const test = base.extend({ fake: fakeCamera });
const TRIGGERED = [TRIGGERED_CAMERA, INSPECTION];
const skip = (reason) => test.skip(true, reason);
const needKeyboard = () => skipUnless(findOnPath('xdotool'), 'xdotool is not installed', skip);

/** Runs the command once more on the open app's data folder, to its end. */
function startAgain({ station, environment }, ...args) {
  const command = [join(packageFolder, 'bin/sightline.js'), '--data', station.dataFolder, ...args];
  return promisify(execFile)('node', command, { env: environment });
}

test.describe('one day at the window', () => {
  let desktop: Desktop;
  test.beforeAll(async () => {
    Desktop.skipUnlessPossible();
    desktop = new Desktop();
    await openWithModbus(desktop);
  });
  test.afterAll(() => desktop?.remove());

  test('live images come over IPC, an exposure is tuned and committed, and the recipe is switched', async () => {
    const { app, page, panel, station } = desktop;
    const sockets = [];
    page.on('websocket', (socket) => sockets.push(socket.url()));
    await page.reload();
    await expectMoving(panel.image('Top'));
    const hosted = await app.evaluate(() =>
      process._getActiveHandles().map((handle) => handle.address?.()?.port),
    );
    expect(hosted, 'the ports of the main process').toContain(Number(new URL(station.url).port));

    await panel.goTo('Tune');
    const { brightness } = await firstPicture(panel.image('Top'));
    await panel.enter('Exposure', '12000');
    await expectBrightness(panel.image('Top')).toBeGreaterThan(brightness * 2);
    await panel.button('Commit').click();
    await expect(page.getByText('Committed as revision 2')).toBeVisible();
    expect((await storedDevice(station, 'flange')).committed.exposure_us).toBe(12000);

    await panel.goTo('Run');
    await panel.pickRecipe('Mounting bracket');
    await expectMoving(panel.image('Backlight'));
    expect((await station.api('GET', '/station')).activeRecipe.id).toBe('bracket');
    expect(sockets).toEqual([]);
  });

  test('a GigE camera streams and takes an exposure', async ({ fake }) => {
    const { page, panel, station } = desktop;
    try {
      await runRecipe(station, 'gige', [
        { type: 'genicam-camera', name: 'Side', params: { serial: 'GV01' } },
      ]);
      await panel.goTo('Tune');
      await expectMoving(panel.image('Side'));
      await page.getByRole('radio', { name: 'Basics' }).click();
      await panel.enter('Exposure Time', '3020');
      await expect.poll(() => fake.control('ExposureTime')).toContain('3020');
      await panel.button('Commit').click();
      await expect(panel.bar).not.toContainText('Draft');
    } finally {
      await station.api('POST', '/recipes/replay/activate', {});
    }
  });

  test('a password opens a camera, and is stored encrypted in a form that plain Node reads', async () => {
    const { page, panel, station } = desktop;
    const login = `Basic ${btoa('me:hush-hush')}`;
    const camera = await startWebCamera(({ headers }) => headers.authorization === login);
    try {
      const params = { url: camera.url, user: 'me' };
      await runRecipe(station, 'door', [{ type: 'url-camera', name: 'Door', params }]);
      await panel.goTo('Tune');
      await expect(panel.camera('Door')).toContainText('Check the user and the password');
      await page.getByLabel('Password', { exact: true }).fill('hush-hush');
      await page.keyboard.press('Enter');
      await firstPicture(panel.image('Door'));
      await panel.button('Commit').click();
      await expect(panel.bar).not.toContainText('Draft');

      expect(await page.content()).not.toContain('hush');
      const stores = readdirSync(station.dataFolder).filter((name) => name.includes('.db'));
      const stored = stores.map((name) => readFileSync(join(station.dataFolder, name), 'latin1'));
      expect(stored.join()).not.toContain('hush');
      const [sealed] = /\{"\.c5encval":\[.*?\]\}/.exec(stored.join().replaceAll('\\', ''));
      const opened = await sightline(['secret', 'decrypt', sealed, '--data', station.dataFolder]);
      expect(opened.stdout).toBe('hush-hush');
    } finally {
      await station.api('POST', '/recipes/replay/activate', {});
      camera.stop();
    }
  });

  test("a PLC triggers the demo's parts over Modbus, and their report is saved as PDF", async () => {
    needKeyboard();
    const { display, page, panel, station } = desktop;
    await setParams(station, 'gear', { trigger_mode: 'On', defect_percent: 0 });
    const { devices } = await station.api('GET', '/recipes/gear');
    const { id } = devices.find(({ type }) => type === 'inspection');
    const changes = [{ path: ['timeout_ms'], value: PATIENCE_MS }];
    await station.api('PATCH', `/devices/${id}`, { changes });
    await station.api('POST', '/recipes/gear/commit', {});
    await station.api('POST', '/recipes/gear/activate', {});
    const plc = await connectPlc(station);
    try {
      for (const partId of [7001, 7002, 7003])
        expect(await plc.inspect(partId)).toMatchObject({ partId, pass: true });
    } finally {
      await plc.close();
    }
    await panel.goTo('Results');
    await page.locator('.result-row').first().click();
    await expect(panel.dialog).toContainText('7003');
    await panel.button('Close').click();

    const file = join(station.dataFolder, 'report.pdf');
    await panel.button('Report').click();
    await panel.button('Save as PDF').click();
    await display.chooseFile(file);
    await expect
      .poll(() => existsSync(file) && readFileSync(file, 'latin1'))
      .toMatch(/^%PDF.*\/Font.*%%EOF/s);
    await panel.button('Close').click();
  });

  test("a recipe is exported and imported through the system's dialogs, while parts go on", async () => {
    needKeyboard();
    const { display, page, panel, station } = desktop;
    await station.api('POST', '/recipes', { id: 'lid', title: 'Lid', devices: TRIGGERED });
    await runRecipe(station, 'beside-dialogs', TRIGGERED);
    const file = join(station.dataFolder, 'stick.slrecipe');
    const plc = await connectPlc(station);
    const inspectBehindDialog = async (partId) => {
      await display.fileDialog();
      expect(await plc.inspect(partId)).toMatchObject({ partId, pass: true });
    };
    try {
      await panel.goTo('Recipes');
      await page.getByRole('checkbox', { name: 'Select Lid' }).press('Space');
      await panel.button('Export').click();
      await panel.button('Export', panel.dialog).click();
      await inspectBehindDialog(1);
      await display.chooseFile(file);
      await expect.poll(() => existsSync(file)).toBe(true);
      await panel.button('Close').click();

      await station.api('DELETE', '/recipes/lid', {});
      await expect(page.getByRole('link', { name: 'Lid' })).toBeHidden();
      await panel.button('Import').click();
      await inspectBehindDialog(2);
      await display.chooseFile(file);
      await panel.button('Import', panel.dialog).click();
      await expect(page.getByRole('link', { name: 'Lid' })).toBeVisible();
      expect((await storedDevice(station, 'lid')).params).toMatchObject({ width: 256 });
    } finally {
      await plc.close();
    }
  });

  test('a second start ends at once, and hands its recipe file to the first window', async () => {
    const { app, panel, station } = desktop;
    expect((await startAgain(desktop)).stderr).toContain('open on this data folder already');

    const file = join(station.dataFolder, 'Größe 2 + 100%.slrecipe');
    await sightline(['recipe', 'export', 'bracket', '-o', file, '--data', station.dataFolder]);
    await startAgain(desktop, file);
    await expect(panel.dialog).toContainText(/Größe 2 \+ 100%.*Mounting bracket.*Same as here/);
    expect(app.windows()).toHaveLength(1);
    await desktop.page.keyboard.press('Escape');
    await expect(panel.dialog).toBeHidden();
  });

  test('a port from any other page is closed unanswered', async () => {
    const preload = join(packageFolder, 'out/preload/index.cjs');
    const ask = `new Promise((resolve) => {
      addEventListener('message', ({ ports: [port] }) => {
        if (!port) return;
        port.onmessage = ({ data }) => resolve(data);
        port.postMessage('{"jsonrpc":"2.0","id":1,"method":"recipes.list","params":{}}');
      });
      postMessage({ type: 'sightline:request-port', channel: 'calls', id: 1 }, '*');
    })`;
    expect(await desktop.page.evaluate(ask)).toContain('Flange DN40');

    const closed = await desktop.app.evaluate(
      async ({ BrowserWindow, ipcMain }, { preload, ask }) => {
        const other = new BrowserWindow({ show: false, webPreferences: { preload } });
        await other.loadURL('data:text/html,other');
        const refused = new Promise((resolve) =>
          ipcMain.prependOnceListener('sightline:request-port', ({ ports: [port] }) =>
            port.once('close', () => resolve('closed')),
          ),
        );
        const outcome = await Promise.race([refused, other.webContents.executeJavaScript(ask)]);
        other.destroy();
        return outcome;
      },
      { preload, ask },
    );
    expect(closed).toBe('closed');
  });

  // Last, since Playwright gives up on a page that has crashed.
  test('parts go on while the page crashes, and it comes back', async () => {
    const { app, panel, station } = desktop;
    await runRecipe(station, 'through-a-crash', TRIGGERED);
    await panel.goTo('Run');
    const plc = await connectPlc(station);
    const text = () =>
      app.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
      );
    try {
      const results = [await plc.inspect(1)];
      let isBack = false;
      const crash = app.evaluate(({ BrowserWindow }) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        process.kill(webContents.getOSProcessId(), 'SIGKILL');
        return new Promise((resolve) => webContents.once('did-finish-load', () => resolve(null)));
      });
      const coming = crash.finally(() => (isBack = true));
      while (!isBack) results.push(await plc.inspect(results.length + 1));
      await coming;
      expect(results.length).toBeGreaterThan(2);
      expect(results.filter(({ pass }) => !pass)).toEqual([]);
      await expect.poll(text).toMatch(/through-a-crash.*Mono8/s);
    } finally {
      await plc.close();
    }
  });
});
