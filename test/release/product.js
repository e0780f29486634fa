// Works a built Sightline from outside, so that the release and today's code are driven alike.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { nodeFlags } from '../../bin/pinned-node.js';

export const TECHNICIAN = { name: 'maintenance', password: 'a password of the fixture' };
const PATIENCE_MS = 30_000;

/** Resolves with the first truthy value of `look`. */
export async function until(what, look) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const value = await look();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Waited in vain for ${what}.`);
    await delay(20);
  }
}

/** A running station, over HTTP. A request is a method and a path, as in `GET /api/v1/recipes`. */
class Client {
  constructor(url) {
    this.url = url;
  }

  /** The body is parsed if it is JSON, and else a Buffer. */
  async send(request, input, token = this.token) {
    const [method, path] = request.split(/ (.*)/);
    const headers = {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(input && { 'content-type': 'application/json' }),
    };
    const response = await fetch(this.url + path, { method, headers, body: JSON.stringify(input) });
    const type = response.headers.get('content-type')?.split(';')[0];
    const bytes = Buffer.from(await response.arrayBuffer());
    const body = type === 'application/json' ? JSON.parse(bytes) : bytes;
    return { status: response.status, type, body };
  }

  async ask(request, input) {
    const { status, body } = await this.send(request, input);
    if (status >= 400) throw new Error(`${request} gave ${status}: ${body.message ?? body}`);
    return body;
  }

  async signIn(account = TECHNICIAN) {
    this.token = (await this.ask('POST /api/v1/session', account)).token;
  }

  /** Both are for files of up to one piece. */
  async upload(file, bytes = readFileSync(file)) {
    const name = basename(file);
    const { id } = await this.ask('POST /api/v1/transfers', { name, size: bytes.length });
    await this.ask(`PUT /api/v1/transfers/${id}`, { offset: 0, data: bytes.toString('base64') });
    return id;
  }

  download({ id }) {
    return this.ask(`GET /api/v1/transfers/${id}`);
  }

  devicesRun() {
    return until('the devices', async () => {
      const { devices } = await this.ask('GET /api/v1/station');
      return devices.every(({ state }) => state === 'running');
    });
  }

  /** An open draft is set aside. */
  async activate(id) {
    await this.ask(`POST /api/v1/recipes/${id}/activate`, { draft: 'set-aside' });
    await this.devicesRun();
  }
}

/** The built checkout in `folder`, working on one data folder. */
export class Product {
  constructor(folder, dataFolder) {
    this.folder = folder;
    this.dataFolder = dataFolder;
  }

  /** Resolves with what the command prints. */
  async run(...words) {
    const options = { env: this.#environment({}) };
    return (await promisify(execFile)(process.execPath, this.#command(words), options)).stdout;
  }

  /** `variables` are added to its environment. Disposing of the client stops the station. */
  async serve(variables = {}) {
    const child = spawn(process.execPath, this.#command(['serve', '--port', '0']), {
      env: this.#environment(variables),
      stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
    });
    const ended = once(child, 'exit');
    const url = await new Promise((resolve, reject) => {
      child.stdout.on('data', (line) => resolve(/http:\S+/.exec(line)?.[0]));
      ended.then(([code]) => reject(new Error(`The station ended with the code ${code}.`)));
    });
    const stop = async () => {
      child.kill('SIGTERM');
      await ended;
    };
    return Object.assign(new Client(url), { [Symbol.asyncDispose]: stop });
  }

  #command(words) {
    return [...nodeFlags, join(this.folder, 'out/main/cli.cjs'), ...words];
  }

  #environment(variables) {
    return { ...process.env, TZ: 'UTC', SIGHTLINE_DATA: this.dataFolder, ...variables };
  }
}
