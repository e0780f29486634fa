import {
  closeSync,
  constants,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  writeSync,
} from 'node:fs';
import { uptime } from 'node:os';
import { dirname } from 'node:path';

type Mark = 'owes' | 'even' | 'done';

/** The clock may be corrected by this much without looking like another boot. */
const SAME_BOOT_S = 60;
const LENGTH = 32;

const bootTime = (): number => Math.round(Date.now() / 1000 - uptime());

/**
 * A few bytes on the disk that say whether a link owes its PLC results, so that the next start can
 * flag their loss. They are rewritten in place and never synced for a part: that outlasts a kill,
 * takes microseconds and needs no room.
 */
export class DebtMark {
  /** Whether the station last stopped owing results, or may have. */
  readonly wasOwing: boolean;
  #descriptor: number | undefined;
  #mark: Mark | undefined;

  constructor(file: string) {
    let earlier = '';
    try {
      mkdirSync(dirname(file), { recursive: true });
      this.#descriptor = openSync(file, constants.O_RDWR | constants.O_CREAT);
      earlier = readFileSync(this.#descriptor, 'utf8');
    } catch {
      // On a disk that is full or read-only the link works without it.
    }
    const [mark, boot] = earlier.trim().split(' ');
    // After a power cut, the last mark may not have reached the disk.
    const wasPowerCut = mark === 'even' && Math.abs(Number(boot) - bootTime()) > SAME_BOOT_S;
    this.wasOwing = mark === 'owes' || wasPowerCut;
    this.#write(this.wasOwing ? 'owes' : 'even', 'sync');
  }

  set(owes: boolean): void {
    const mark = owes ? 'owes' : 'even';
    if (mark !== this.#mark) this.#write(mark);
  }

  close(): void {
    this.#write(this.#mark === 'owes' ? 'owes' : 'done', 'sync');
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #write(mark: Mark, sync?: 'sync'): void {
    this.#mark = mark;
    if (this.#descriptor === undefined) return;
    try {
      writeSync(this.#descriptor, `${mark} ${bootTime()}`.padEnd(LENGTH), 0);
      if (sync) fsyncSync(this.#descriptor);
    } catch {
      // A disk that fails has its own alarm, and must not stop the line.
    }
  }
}
