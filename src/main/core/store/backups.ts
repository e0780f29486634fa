import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { createDurably } from '../files/durable.ts';
import { findDamage } from './integrity.ts';

export type BackupReason = 'auto' | 'before-migration' | 'before-restore';

const AUTOMATIC_BACKUPS_KEPT = 20;

/** Sorts by time and is a valid file name everywhere. */
export function fileStamp(): string {
  return new Date().toISOString().replaceAll(/[:.]/g, '-');
}

/** One self-contained file, which can be read without leaving others beside it. */
export async function copyDatabase(database: Database.Database, file: string): Promise<void> {
  await database.backup(file);
  const opened = new Database(file);
  opened.pragma('journal_mode = DELETE');
  opened.close();
}

const isSameFile = (a: string, b: string): boolean => readFileSync(a).equals(readFileSync(b));

/** The copies of the store in one folder. */
export class Backups {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  async create(database: Database.Database, reason: BackupReason): Promise<void> {
    const file = join(this.#folder, `station-${fileStamp()}-${reason}.db`);
    const [last] = this.#newestFirst(/-before-migration\.db$/);
    await createDurably(file, (copy) => copyDatabase(database, copy));
    // A migration that keeps failing is tried at each start, and must not fill the disk.
    if (reason === 'before-migration' && last && last !== file && isSameFile(last, file))
      rmSync(last);
    for (const old of this.#newestFirst(/-auto\.db$/).slice(AUTOMATIC_BACKUPS_KEPT)) rmSync(old);
  }

  exist(): boolean {
    return this.#candidates().length > 0;
  }

  include(file: string): boolean {
    const { size } = statSync(file);
    return this.#newestFirst(/\.db$/).some(
      (kept) => statSync(kept).size === size && isSameFile(kept, file),
    );
  }

  lastGood(): { file: string; created: string } | null {
    const file = this.#candidates().find((candidate) => findDamage(candidate) === undefined);
    return file ? { file, created: statSync(file).mtime.toISOString() } : null;
  }

  /** What a restore replaced is kept, but is never offered in place of what it restored. */
  #candidates(): string[] {
    return this.#newestFirst(/-(auto|before-migration)\.db$/);
  }

  #newestFirst(pattern: RegExp): string[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : [];
    return names
      .filter((name) => pattern.test(name))
      .sort()
      .reverse()
      .map((name) => join(this.#folder, name));
  }
}
