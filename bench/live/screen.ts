import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sharedClock } from '../measure.ts';
import { needProgram } from '../needs.ts';
import { BLOCKS, PERIOD, readStamp } from './stamp.ts';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const LOOK_EVERY_MS = 2;

/** An X server whose pixels can be read, so that both sides are measured where a person would see them. */
export class Screen {
  display = '';
  readonly #folder = mkdtempSync(join(tmpdir(), 'sightline-screen-'));
  #server: ChildProcess | undefined;
  #file = -1;
  #layout = { start: 0, rowBytes: 0 };

  async start({ width, height }: { width: number; height: number }): Promise<void> {
    needProgram('Xvfb', 'xvfb');
    const size = `${width}x${height}x24`;
    const options = ['-displayfd', '1', '-nolisten', 'tcp', '-nocursor', '-fbdir', this.#folder];
    const server = spawn('Xvfb', [...options, '-screen', '0', size]);
    this.#server = server;
    this.display = `:${String(await once(server.stdout, 'data')).trim()}`;
    this.#file = openSync(join(this.#folder, 'Xvfb_screen0'), 'r');
    // An XWD file: a header of big-endian words, 12 bytes for each colour, and the rows.
    const header = this.#read(0, 100);
    const start = header.readUInt32BE(0) + 12 * header.readUInt32BE(76);
    this.#layout = { start, rowBytes: header.readUInt32BE(48) };
  }

  /** The age of each new frame that appears in one of the boxes within the time. */
  async watch(boxes: Box[], milliseconds: number): Promise<number[]> {
    const shown = boxes.map((box) => this.#stampIn(box));
    const ages = [];
    for (
      const end = sharedClock() + milliseconds;
      sharedClock() < end;
      await sleep(LOOK_EVERY_MS)
    ) {
      for (const [at, box] of boxes.entries()) {
        const stamp = this.#stampIn(box);
        if (stamp === undefined || stamp === shown[at]) continue;
        shown[at] = stamp;
        ages.push((sharedClock() - stamp) % PERIOD);
      }
    }
    return ages;
  }

  async stop(): Promise<void> {
    if (this.#file >= 0) closeSync(this.#file);
    if (this.#server?.kill()) await once(this.#server, 'exit');
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #stampIn({ x, y, width, height }: Box): number | undefined {
    const { start, rowBytes } = this.#layout;
    const row = this.#read(start + Math.round(y + height / 2) * rowBytes, rowBytes);
    const greyOf = (block: number): number =>
      row[4 * Math.round(x + ((block + 0.5) * width) / BLOCKS)] ?? 0;
    return readStamp(Array.from({ length: BLOCKS }, (_, block) => greyOf(block)));
  }

  #read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.#file, bytes, { position });
    return bytes;
  }
}
