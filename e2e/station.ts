import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base } from '@playwright/test';
import { nodeFlags, packageFolder, pinnedNode } from '../bin/pinned-node.js';

export { expect } from '@playwright/test';

// Playwright sets it, and Node warns on stderr when it meets a user's NO_COLOR.
delete process.env.FORCE_COLOR;

/** The built command, without the launcher in between, so that a signal reaches the station. */
export const command = [pinnedNode(), join(packageFolder, 'out/main/cli.cjs')];

/** Resolves with the address once a child process prints the ready line. */
export function ready(child) {
  return new Promise<string>((resolve, reject) => {
    let output = '';
    child.stderr.on('data', (text) => (output += text));
    child.stdout.on('data', (text) => {
      output += text;
      const url = /^Sightline ready at (\S+)\n/m.exec(output)?.[1];
      if (url) resolve(url);
    });
    child.on('close', () => reject(new Error(`The station ended before it was ready:\n${output}`)));
  });
}

/** A real `sightline serve` on a data folder of its own. It keeps its port through restarts. */
export class ServedStation {
  dataFolder = mkdtempSync(join(tmpdir(), 'sightline-e2e-'));
  url = '';
  process;

  async start() {
    const port = this.url ? new URL(this.url).port : '0';
    const [node, entry] = command;
    const args = ['serve', '--port', port, '--data', this.dataFolder];
    this.process = spawn(node, [...nodeFlags, entry, ...args]);
    this.url = await ready(this.process);
  }

  /** Resolves with the exit code. */
  async stop(signal = 'SIGTERM') {
    const child = this.process;
    if (!child || child.exitCode !== null || child.signalCode !== null) return child?.exitCode;
    child.kill(signal);
    return (await once(child, 'exit'))[0];
  }

  async restart() {
    await this.stop();
    await this.start();
  }

  /** Calls the HTTP API below `/api/v1`, and throws on a refusal. */
  async api(method, path, body?) {
    const response = await fetch(`${this.url}/api/v1${path}`, {
      method,
      headers: { 'content-type': 'application/json', connection: 'close' },
      body: body && JSON.stringify(body),
    });
    const result = await response.json();
    if (!response.ok) throw Object.assign(new Error(result.message), result);
    return result;
  }

  /** Returns the upload's id. */
  async upload(name, bytes) {
    const { id } = await this.api('POST', '/transfers', { name, size: bytes.length });
    for (let offset = 0; offset < bytes.length; offset += 2 ** 20) {
      await this.api('PUT', `/transfers/${id}`, {
        offset,
        data: bytes.toString('base64', offset, offset + 2 ** 20),
      });
    }
    return id;
  }

  async download({ id, size }) {
    const pieces = [];
    for (let offset = 0; offset < size; offset += 2 ** 20) {
      pieces.push(
        await (await fetch(`${this.url}/api/v1/transfers/${id}?offset=${offset}`)).bytes(),
      );
    }
    return Buffer.concat(pieces);
  }

  async remove() {
    await this.stop('SIGKILL');
    rmSync(this.dataFolder, { recursive: true, force: true });
  }
}

export const test = base.extend<{
  station: ServedStation;
  unstarted: ServedStation;
  other: ServedStation;
}>({
  other: async ({ unstarted: _ }, use) => {
    const station = new ServedStation();
    await use(station);
    await station.remove();
  },
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  unstarted: async ({}, use) => {
    const station = new ServedStation();
    await use(station);
    await station.remove();
  },
  station: async ({ unstarted }, use) => {
    await unstarted.start();
    await use(unstarted);
  },
});

/** Runs the command to its end. */
export function sightline(args, { env = {}, input = '' } = {}) {
  const [node, entry] = command;
  return new Promise((resolve) => {
    const options = { env: { ...process.env, ...env } };
    const child = execFile(node, [entry, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}
