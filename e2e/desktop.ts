import { once } from 'node:events';
import { join } from 'node:path';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { findOnPath } from '../scripts/browser.js';
import { freePort } from '../test/free-port.ts';
import { skipUnless } from '../test/outside.ts';
import { hostElectron, NO_HOST } from './desktop/binary.ts';
import { Display } from './desktop/display.ts';
import { test as base, expect, ServedStation } from './station.ts';
import { Panel } from './ui/panel.ts';

export { expect };

/** The app as `bin/sightline.js` starts it, with the station in Electron's main process. */
export class Desktop {
  /** For its data folder and its HTTP API. Starting it serves that folder with no window. */
  readonly station = new ServedStation();
  readonly display = new Display();
  app: ElectronApplication;
  page: Page;
  panel: Panel;
  /** What the command and Electron have written to stderr since the window was opened. */
  stderr = '';
  /** The command's exit code. */
  exited: Promise<number>;
  #command;

  #electronPid: number | undefined;

  static skipUnlessPossible() {
    const skip = (reason) => base.skip(true, reason);
    skipUnless(hostElectron(), NO_HOST, skip);
    skipUnless(process.platform === 'linux' && findOnPath('Xvfb'), 'Xvfb is not installed', skip);
  }

  /** For a further start on the same display. */
  get environment() {
    const { WAYLAND_DISPLAY: _, ...inherited } = process.env;
    return { ...inherited, DISPLAY: this.display.name, ELECTRON_EXEC_PATH: hostElectron() };
  }

  /** Runs `sightline ARGS` and resolves once there is a window. */
  async open(...args) {
    if (!this.display.name) await this.display.start();
    this.station.url ||= `http://127.0.0.1:${await freePort()}`;
    const { port } = new URL(this.station.url);
    this.app = await _electron.launch({
      executablePath: join(import.meta.dirname, 'desktop/command.sh'),
      args: ['--', '--data', this.station.dataFolder, '--port', port, ...args],
      env: {
        ...this.environment,
        ELECTRON_EXEC_PATH: join(import.meta.dirname, 'desktop/electron.sh'),
        SIGHTLINE_TEST_ELECTRON_HOST: hostElectron(),
      },
    });
    this.#command = this.app.process();
    this.station.process = this.#command;
    this.exited = once(this.#command, 'exit').then(([code]) => code);
    this.stderr = '';
    this.#command.stderr.on('data', (text) => (this.stderr += text));
    this.#electronPid = await this.app.evaluate(() => process.pid);
    this.page = await this.app.firstWindow();
    this.page.setDefaultTimeout(20_000);
    this.panel = new Panel(this.page, 'sightline://app');
  }

  async remove() {
    const { pid, exitCode, signalCode } = this.#command ?? {};
    if (exitCode === null && signalCode === null) {
      // Playwright has made the command the leader of a process group.
      process.kill(-pid, 'SIGKILL');
      // Electron leads a group of its own, which may have just ended.
      try {
        if (this.#electronPid) process.kill(-this.#electronPid, 'SIGKILL');
      } catch {}
      await this.exited;
    }
    await this.display.stop();
    await this.station.remove();
  }
}

export const test = base.extend<{ desktop: Desktop }>({
  /** Not open yet, so that a test can prepare its data folder. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  desktop: async ({}, use) => {
    Desktop.skipUnlessPossible();
    const desktop = new Desktop();
    await use(desktop);
    await desktop.remove();
  },
});
