import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { freePort } from './free-port.ts';
import { skipUnless } from './outside.ts';

const env = { ...process.env, PATH: [process.env.PATH, '/usr/sbin'].join(delimiter) };

/** A real mosquitto on loopback, which keeps its port and its sessions through restarts. */
export class Broker {
  folder = mkdtempSync(join(tmpdir(), 'sightline-broker-'));
  port;
  #process;

  static skipUnlessInstalled(skip) {
    skipUnless(!spawnSync('mosquitto', ['-h'], { env }).error, 'mosquitto is not installed', skip);
  }

  get url() {
    return `mqtt://127.0.0.1:${this.port}`;
  }

  async start(settings = ['allow_anonymous true']) {
    this.port ??= await freePort();
    const file = join(this.folder, 'mosquitto.conf');
    const lines = [
      `user ${userInfo().username}`,
      'persistence true',
      `persistence_location ${this.folder}/`,
      'max_queued_messages 0',
    ];
    writeFileSync(
      file,
      [...lines, `listener ${this.port} 127.0.0.1`, 'set_tcp_nodelay true', ...settings, ''].join(
        '\n',
      ),
    );
    this.#process = spawn('mosquitto', ['-c', file], { env });
    await this.#says(/ running/);
  }

  save() {
    this.#process.kill('SIGUSR1');
    return this.#says(/Saving in-memory database/);
  }

  signal(name) {
    this.#process.kill(name);
  }

  async kill() {
    if (this.#process?.kill('SIGKILL')) await once(this.#process, 'exit');
  }

  async remove() {
    await this.kill();
    rmSync(this.folder, { recursive: true, force: true });
  }

  #says(pattern) {
    return new Promise((resolve, reject) => {
      let output = '';
      this.#process.stderr.on('data', (text) => {
        output += text;
        if (pattern.test(output)) resolve();
      });
      this.#process.on('exit', () => reject(new Error(`mosquitto has ended:\n${output}`)));
    });
  }
}
