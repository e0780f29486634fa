// The installed Sightline, used as a user does: through bin/sightline.js and the HTTP API.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 90_000;

/** It lies beside the package of the Node that runs this. */
export const packageFolder = resolve(process.execPath, '../../../sightline');

/** On another drive than the installation. */
const home = mkdtempSync(join(tmpdir(), 'Jürgen Weiß '));

export function newFolder(name) {
  mkdirSync(join(home, name));
  return join(home, name);
}

export async function until(what, look) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(100)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`In ${PATIENCE_MS / 1000} s there was no ${what}.`);
}

/** Starts the command. The result gathers its output, and `ended` resolves with its exit code. */
function launch(args, options) {
  const child = spawn(
    process.execPath,
    [join(packageFolder, 'bin/sightline.js'), ...args],
    options,
  );
  const run = { child, stdout: '', stderr: '', hasEnded: false };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (run[name] += text));
  // 'close' never comes once the parent has closed the IPC channel.
  const ends = [once(child, 'exit'), once(child.stdout, 'close'), once(child.stderr, 'close')];
  run.ended = Promise.all(ends).then(([[code]]) => {
    run.hasEnded = true;
    return code;
  });
  return run;
}

/** Runs the command to its end, and returns its stdout. An exit code other than 0 is thrown. */
export async function sightline(args, input = '') {
  const run = launch(args, { timeout: PATIENCE_MS });
  run.child.stdin.end(input);
  const code = await run.ended;
  if (code === 0) return run.stdout;
  throw new Error(`sightline ${args.join(' ')} ended with ${code}.\n${run.stdout}${run.stderr}`);
}

/** A data folder, and the `sightline serve` that may be running on it. */
export class Station {
  url = '';
  #run;

  constructor(name) {
    this.dataFolder = newFolder(name);
  }

  command(args, input) {
    return sightline([...args, '--data', this.dataFolder], input);
  }

  /** Does nothing if it runs already. */
  async start() {
    if (this.#run && !this.#run.hasEnded) return;
    const args = ['serve', '--port', '0', '--data', this.dataFolder];
    const run = launch(args, { stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
    this.#run = run;
    this.url = await until('ready line', () => {
      if (run.hasEnded) throw new Error(`The station ended before it was ready.\n${run.stderr}`);
      return /^Sightline ready at (\S+)\n/m.exec(run.stdout)?.[1];
    });
  }

  /** Asks for the stop by closing the IPC channel. Resolves with the exit code. */
  async stop() {
    if (this.#run?.child.connected) this.#run.child.disconnect();
    return this.end();
  }

  /** Resolves with the exit code, once no process of the station holds its output open. */
  async end() {
    await until('end of the station', () => this.#run?.hasEnded ?? true);
    return this.#run?.ended;
  }

  async fetch(path, options) {
    const response = await fetch(`${this.url}${path}`, options);
    if (response.ok) return response;
    throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
  }

  /** Calls the HTTP API below `/api/v1`. */
  async api(method, path, body) {
    const headers = { 'content-type': 'application/json', connection: 'close' };
    const options = { method, headers, body: body && JSON.stringify(body) };
    return (await this.fetch(`/api/v1${path}`, options)).json();
  }
}
