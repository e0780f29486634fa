import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { JSONRPCClient } from 'json-rpc-2.0';
import { findChromium } from '../scripts/browser.js';

const QUIET = ['--no-first-run', '--disable-background-networking', '--password-store=basic'];
const PATIENCE_MS = 30_000;

/**
 * One page of Chromium, without a GPU. Playwright will not do here: it has every WebSocket message
 * copied to itself, which costs more than painting the frame.
 */
export class Browser {
  process!: ChildProcess;
  readonly #profile = mkdtempSync(join(tmpdir(), 'sightline-browser-'));
  #client!: JSONRPCClient;

  /** On an X display, or else headless. */
  async start({ width, height }: { width: number; height: number }, display = ''): Promise<void> {
    const flags = [
      `--user-data-dir=${this.#profile}`,
      '--remote-debugging-port=0',
      '--disable-gpu',
      '--no-sandbox',
      '--window-position=0,0',
      `--window-size=${width},${height}`,
      ...QUIET,
      display ? '--test-type' : '--headless',
      'about:blank',
    ];
    const browser = spawn(findChromium() ?? chromium.executablePath(), flags, {
      env: { ...process.env, DISPLAY: display },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    await this.attach(browser);
  }

  /** Takes over a process that prints the address of Chromium's DevTools, as Electron can. */
  async attach(started: ChildProcess): Promise<void> {
    this.process = started;
    const socket = new WebSocket(await this.#pageAddress());
    await once(socket, 'open');
    this.#client = new JSONRPCClient(({ id, method, params }) =>
      socket.send(JSON.stringify({ id, method, params })),
    );
    socket.onmessage = ({ data }) => this.#client.receive(JSON.parse(data));
  }

  async open(url: string): Promise<void> {
    await this.send('Page.navigate', { url });
  }

  send(method: string, params: object = {}): PromiseLike<{ result?: { value: unknown } }> {
    return this.#client.timeout(PATIENCE_MS).request(method, params);
  }

  /** Runs the function in the page until it gives something. */
  async until<T, Given>(find: (given: Given) => T, given?: Given): Promise<NonNullable<T>> {
    const expression = `(${find})(${JSON.stringify(given)})`;
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(10)) {
      const { result } = await this.send('Runtime.evaluate', { expression, returnByValue: true });
      if (result?.value && !('subtype' in result)) return result.value as NonNullable<T>;
    }
    throw new Error(`The page never gave ${find}`);
  }

  async stop(): Promise<void> {
    if (this.process?.kill()) await once(this.process, 'close');
    rmSync(this.#profile, { recursive: true, force: true, maxRetries: 5 });
  }

  async #pageAddress(): Promise<string> {
    const output = this.process.stderr as Readable;
    for await (const line of createInterface(output)) {
      const host = /^DevTools listening on ws:\/\/([^/]+)/.exec(line)?.[1];
      while (host) {
        const targets = await (await fetch(`http://${host}/json`)).json();
        const page = targets.find(({ type }: { type: string }) => type === 'page');
        setImmediate(() => output.resume());
        if (page) return page.webSocketDebuggerUrl;
        await sleep(50);
      }
    }
    throw new Error('Chromium did not start.');
  }
}
