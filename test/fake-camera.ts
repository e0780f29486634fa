import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { findOnPath } from '../scripts/browser.js';
import { skipUnless } from './outside.ts';

export const COUPLED = join(import.meta.dirname, 'coupled-camera.xml');
/** 127.0.0.1 and GigE Vision's control port, as /proc/net/udp writes them. */
const LISTENING = '0100007F:0F74';

export function needAravis(skip) {
  const installed = ['arv-fake-gv-camera-0.8', 'arv-tool-0.8'].every(findOnPath);
  skipUnless(installed, "Aravis's tools are not installed", skip);
  const loopbackOnly = Object.keys(networkInterfaces()).join() === 'lo';
  const isolated = process.env.SIGHTLINE_TEST_ISOLATED && loopbackOnly;
  skipUnless(isolated, 'discovery broadcasts, and there is no network namespace for it', skip);
}

/**
 * Waits until no other test file has the fake camera's port, and returns how to give it back. The
 * lock is a socket with no file, so it ends with its process and belongs to this network namespace.
 */
export async function reserveFakeCamera() {
  if (!process.env.SIGHTLINE_TEST_ISOLATED) return () => undefined;
  for (;;) {
    const lock = createServer().listen('\0sightline-fake-camera');
    try {
      await once(lock, 'listening');
      return () => void lock.close();
    } catch (error) {
      if (error.code !== 'EADDRINUSE') throw error;
      await sleep(100);
    }
  }
}
/** For a `beforeAll` that reserves it: the other files may all come first. */
export const RESERVATION_MS = 1_200_000;

/** This process's children that are camera helpers. */
export function helperIds() {
  const read = (path) => readFileSync(`/proc/${path}`, 'utf8');
  const children = read(`${process.pid}/task/${process.pid}/children`).trim().split(' ');
  return children.filter((id) => read(`${id}/cmdline`).includes('camera.worker')).map(Number);
}

/** Aravis's fake GigE Vision camera, on loopback. Only one can run at a time. */
export class FakeCamera {
  #process;

  async start({ serial = 'GV01', description = '', lostPerThousand = 0 } = {}) {
    const options = ['-i', '127.0.0.1', '-s', serial, '-r', String(lostPerThousand)];
    if (description) options.push('-g', description);
    this.#process = spawn('arv-fake-gv-camera-0.8', options, { stdio: 'ignore' });
    while (!readFileSync('/proc/net/udp', 'utf8').includes(LISTENING)) {
      if (this.#process.exitCode !== null) throw new Error('The fake camera did not start.');
      await sleep(10);
    }
  }

  async kill() {
    if (this.#process?.kill('SIGKILL')) await once(this.#process, 'exit');
  }

  /** What Aravis's own tool reads from the camera, as text. `Name=value` writes. */
  async control(...features) {
    const options = ['-a', '127.0.0.1', 'control', ...features];
    return (await promisify(execFile)('arv-tool-0.8', options)).stdout;
  }
}
