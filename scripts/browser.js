import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { runTool } from './checkout.js';

/** @type {(name: string) => string | undefined} */
export function findOnPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
}

/**
 * The machine's Chromium. Without one, Playwright uses its own.
 * @returns {string | undefined}
 */
export function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  return process.env.CHROMIUM_PATH ?? names.map(findOnPath).find(Boolean);
}

/** For the tests. The headless shell has no browser around its pages, and so is quicker. */
export const findTestBrowser = () =>
  process.env.CHROMIUM_PATH ?? findOnPath('chromium-headless-shell') ?? findChromium();

/** Installs Debian's Chromium where that needs no password, else Playwright's own. */
export function provideBrowser(find = findChromium) {
  if (find()) return;
  if (process.getuid?.() === 0 && findOnPath('apt-get')) {
    console.error('Installing Chromium…');
    const install = 'DEBIAN_FRONTEND=noninteractive apt-get install -qy chromium';
    spawnSync(`apt-get update -q && ${install}`, { shell: true, stdio: ['ignore', 'ignore', 2] });
    if (findChromium()) return;
  }
  if (runTool('@playwright/test/cli.js', ['install', 'chromium']).status !== 0) {
    throw new Error('No browser could be set up. Install Chromium, or set CHROMIUM_PATH.');
  }
}
