import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';

/** An X server for one app alone, so that no other test's window takes the keyboard from it. */
export class Display {
  name = '';
  #server;

  async start() {
    // With no socket file, it cannot replace that of a server outside the network namespace.
    const options = ['-displayfd', '1', '-nolisten', 'tcp', '-nolisten', 'unix', '-noreset'];
    this.#server = spawn('Xvfb', [...options, '-screen', '0', '1280x800x24'], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.name = `:${String(await once(this.#server.stdout, 'data')).trim()}`;
  }

  /** Waits for the system's file dialog, and returns its window. */
  async fileDialog() {
    await expect.poll(() => this.#fileDialogs(), 'a file dialog opens').toHaveLength(1);
    return (await this.#fileDialogs())[0];
  }

  /** Types a path into the system's file dialog, and confirms it. */
  async chooseFile(path) {
    await this.#xdotool('windowfocus', '--sync', await this.fileDialog());
    await this.#xdotool('key', 'ctrl+l', 'ctrl+a');
    await this.#xdotool('type', path);
    // GTK ignores the key until it has looked at the path.
    await expect(async () => {
      if ((await this.#fileDialogs()).length > 0) await this.#xdotool('key', 'Return');
      expect(await this.#fileDialogs(), 'the file dialog closes').toEqual([]);
    }).toPass({ timeout: 20_000, intervals: [500] });
  }

  async stop() {
    if (this.#server?.kill()) await once(this.#server, 'exit');
  }

  async #fileDialogs() {
    const [titled, own] = [await this.#windows('.'), await this.#windows('Sightline$')];
    return titled.filter((window) => !own.includes(window));
  }

  async #windows(title) {
    // It fails where it finds nothing.
    const found = await this.#xdotool('search', '--onlyvisible', '--name', title).catch(() => '');
    return found.split('\n').filter(Boolean);
  }

  async #xdotool(...args) {
    const env = { ...process.env, DISPLAY: this.name };
    return (await promisify(execFile)('xdotool', args, { env })).stdout;
  }
}
