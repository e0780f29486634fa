import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { flushFolderOf } from '../core/files/durable.ts';
import { renamePatiently } from '../core/files/rename.ts';
import { Serial } from '../core/timing.ts';

/** How many ids are reserved ahead, and so how far they may jump after a kill. */
export const IDS_RESERVED = 10_000;
const RENEW_AFTER = 1000;
const PREFIX = 'result-ids-up-to-';

/**
 * Gives no id twice, whatever becomes of the database. The highest id that may have been given is
 * the name of an empty file: a rename is all or nothing, and needs no room on the disk.
 */
export class ResultIds {
  /** The last that was given. */
  last = 0;
  readonly #dataFolder: string;
  readonly #renames = new Serial();
  /** What the file says, if there is one. */
  #reserved: number | undefined;
  #isRenewing = false;

  constructor(dataFolder: string) {
    this.#dataFolder = dataFolder;
  }

  /** The highest id that the file says may have been given. */
  async recall(): Promise<number | undefined> {
    const marks = (await readdir(this.#dataFolder))
      .filter((name) => name.startsWith(PREFIX))
      .map((name) => Number(name.slice(PREFIX.length)))
      .filter(Number.isSafeInteger);
    this.#reserved = marks.length > 0 ? Math.max(...marks) : undefined;
    return this.#reserved;
  }

  next(): number {
    this.last++;
    if (this.#isDue && !this.#isRenewing) {
      this.#isRenewing = true;
      // A failure has its alarm when the next write renews it.
      void this.renew()
        .catch(() => undefined)
        .finally(() => {
          this.#isRenewing = false;
        });
    }
    return this.last;
  }

  /** Whether so few are left that a renewal must have failed. */
  get isShort(): boolean {
    return (this.#reserved ?? 0) - this.last < IDS_RESERVED / 2;
  }

  renew(): Promise<void> {
    return this.#renames.run(() => this.#mark(this.last + IDS_RESERVED));
  }

  /** Gives back those that were not used, so that the next start leaves no gap. */
  close(): Promise<void> {
    return this.#renames.run(() => this.#mark(this.last));
  }

  get #isDue(): boolean {
    return (this.#reserved ?? 0) - this.last < IDS_RESERVED - RENEW_AFTER;
  }

  async #mark(upTo: number): Promise<void> {
    const fileFor = (id: number | undefined): string => join(this.#dataFolder, `${PREFIX}${id}`);
    await renamePatiently(fileFor(this.#reserved), fileFor(upTo)).catch(
      (error: NodeJS.ErrnoException) => {
        if (error.code !== 'ENOENT') throw error;
        return writeFile(fileFor(upTo), '');
      },
    );
    this.#reserved = upTo;
    await flushFolderOf(fileFor(upTo));
  }
}
