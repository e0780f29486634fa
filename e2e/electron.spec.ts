// The window as a panel, on a station that is served. Any Electron from 25 on will do.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { packageFolder } from '../bin/pinned-node.js';
import { sharedData, skipUnless } from '../test/outside.ts';
import { downloadedElectron } from './desktop/binary.ts';
import { command, expect, sightline, test as withStation } from './station.ts';

const findElectron = () => process.env.ELECTRON_EXEC_PATH || downloadedElectron();

const skip = (reason) => withStation.skip(true, reason);

const test = withStation.extend({
  /** Opens a real Electron window as a panel on the served station. */
  openPanel: async ({ station }, use) => {
    skipUnless(
      findElectron(),
      'no Electron binary: set ELECTRON_EXEC_PATH or run npx install-electron',
      skip,
    );
    skipUnless(
      process.platform !== 'linux' || process.env.DISPLAY,
      'no display: use xvfb-run',
      skip,
    );
    const apps = [];
    await use(async (...extra) => {
      const app = await _electron.launch({
        executablePath: findElectron(),
        args: [
          join(packageFolder, 'e2e/electron-entry.cjs'),
          '--disable-gpu',
          `--data=${station.dataFolder}`,
          `--panel=${station.url}`,
          ...extra,
        ],
      });
      apps.push(app);
      const page = await app.firstWindow();
      await expect(page.getByRole('banner')).toContainText('Flange DN40');
      return { app, page };
    });
    for (const app of apps) await app.close();
  },
});

/** The mean grey level and a checksum of what the first camera's canvas shows. */
function picture(page) {
  return page
    .locator('canvas')
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      let [sum, checksum] = [0, 0];
      for (let at = 0; at < data.length; at += 4) {
        sum += data[at];
        checksum = (checksum * 31 + data[at]) | 0;
      }
      return { mean: sum / (data.length / 4), checksum };
    });
}

async function expectMoving(page) {
  const seen = new Set();
  await expect.poll(async () => seen.add((await picture(page)).checksum).size).toBeGreaterThan(2);
}

async function switchTo(page, title) {
  await page
    .getByRole('banner')
    .getByRole('button', { name: /Recipe/ })
    .click();
  await page.getByRole('dialog').getByText(title).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(page.getByRole('banner')).toContainText(title);
}

async function enter(page, label, text) {
  await page.getByRole('textbox', { name: label, exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

const goTo = (page, screen) => page.getByRole('navigation').getByText(screen).click();

test('the story of a station, in the real window', async ({ station, openPanel }) => {
  const { app, page } = await openPanel();
  await expectMoving(page);
  await switchTo(page, 'Mounting bracket');
  await expect(page.locator('canvas')).toHaveCount(2);
  await switchTo(page, 'Flange DN40');

  await goTo(page, 'Tune');
  await expectMoving(page);
  const { mean } = await picture(page);
  await enter(page, 'Exposure', '100000');
  await expect.poll(async () => (await picture(page)).mean).toBeGreaterThan(mean * 2);
  await page.getByRole('button', { name: 'Discard' }).click();
  await page.getByRole('alertdialog').getByRole('button', { name: 'Discard' }).click();
  await expect.poll(async () => (await picture(page)).mean).toBeLessThan(mean * 1.5);
  await enter(page, 'Exposure', '500');
  await page.getByRole('button', { name: 'Commit', exact: true }).click();
  await expect.poll(async () => (await station.api('GET', '/recipes/flange')).revision).toBe(2);

  await station.stop();
  await expect(page.getByRole('alert').first()).toContainText(/station/i);
  await station.start();
  await expectMoving(page);
  await app.close();

  const reopened = await openPanel();
  await goTo(reopened.page, 'Tune');
  await expect(reopened.page.getByRole('textbox', { name: 'Exposure', exact: true })).toHaveValue(
    '500',
  );
});

test('the window shows real photographs, and saves a report as PDF', async ({
  station,
  openPanel,
}) => {
  const folder = sharedData('images/ball-screw', skip);
  const { app, page } = await openPanel();
  await switchTo(page, 'Image replay');
  await goTo(page, 'Tune');
  await enter(page, 'Folder', folder);
  await expect(page.getByRole('main')).toContainText(/crop_2\.jpg.*1130 × 460/);
  await expectMoving(page);

  const file = join(station.dataFolder, 'report.pdf');
  const saved = app.evaluate(
    ({ session }, path) =>
      new Promise((resolve) =>
        session.defaultSession.once('will-download', (_, item) => {
          item.setSavePath(path);
          item.once('done', (_event, state) => resolve(`${item.getFilename()} ${state}`));
        }),
      ),
    file,
  );
  await goTo(page, 'Results');
  await page.getByRole('button', { name: 'Report' }).click();
  await page.getByRole('button', { name: 'Save as PDF' }).click();
  expect(await saved).toMatch(/\.pdf completed$/);
  expect(readFileSync(file, 'latin1')).toMatch(/^%PDF.*\/Font/s);
});

test('the page is confined: no Node, no foreign code, no way out', async ({
  station,
  openPanel,
}) => {
  const { app, page } = await openPanel();
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });

  const outcome = await page.evaluate(async (url) => {
    document.head.append(
      Object.assign(document.createElement('script'), { text: 'window.ran = 1' }),
    );
    const fetched = await fetch(`${url}/api/time`, { mode: 'no-cors' }).then(
      () => true,
      () => false,
    );
    return [typeof require, typeof process, window.ran, fetched, window.open(url)];
  }, station.url);
  expect(outcome).toEqual(['undefined', 'undefined', undefined, false, null]);

  const stayed = await app.evaluate(({ BrowserWindow }, url) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
    return new Promise((resolve) =>
      webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
    );
  }, station.url);
  expect(stayed).toBe(true);
});

test('a crashed page comes back while the station runs on', async ({ station, openPanel }) => {
  const { app } = await openPanel();
  await expect.poll(async () => (await station.api('GET', '/station')).state).toBe('running');
  const before = await station.api('GET', '/station');
  await app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    webContents.forcefullyCrashRenderer();
    return new Promise((resolve) => webContents.once('did-finish-load', () => resolve(null)));
  });
  // Playwright gives up on a page that has crashed, so the main process reads it.
  const text = () =>
    app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
    );
  await expect.poll(text).toMatch(/Flange DN40.*Mono8/s);
  expect((await station.api('GET', '/station')).devices).toEqual(before.devices);
});

test('kiosk mode has no menu, and a second start raises the first window with its file', async ({
  station,
  openPanel,
}) => {
  const { app, page } = await openPanel('--kiosk');
  const state = await app.evaluate(({ app, BrowserWindow, Menu }) => {
    app.on('second-instance', () => (globalThis.raised = true));
    return { menu: Menu.getApplicationMenu(), kiosk: BrowserWindow.getAllWindows()[0].isKiosk() };
  });
  expect(state).toEqual({ menu: null, kiosk: true });

  const [node, entry] = command;
  const second = spawn(node, [entry, 'panel', station.url, '--data', station.dataFolder]);
  expect(await once(second, 'exit')).toEqual([0, null]);
  await expect.poll(() => app.evaluate(() => globalThis.raised)).toBe(true);

  // As a double click on it does.
  const file = join(station.dataFolder, 'Größe 2 + 100%.slrecipe');
  await sightline(['recipe', 'export', 'gear', '-o', file, '--data', station.dataFolder]);
  const main = join(packageFolder, 'out/main/index.cjs');
  const same = ['--no-sandbox', `--data=${station.dataFolder}`, `--panel=${station.url}`];
  spawn(findElectron(), [main, ...same, file]);
  await expect(page.getByRole('dialog')).toContainText(
    /Größe 2 \+ 100%.*Spur gear Z24.*Same as here/,
  );
  const other = await page.evaluate(async () => (await fetch('/opened/x:station.db')).status);
  expect(other).toBe(404);
});
