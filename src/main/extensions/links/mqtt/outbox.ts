import { renameSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';
import { StationError } from '../../../sdk.ts';

export interface Letter {
  id: number;
  payload: string;
}

const VERSION = 1;

function prepared(file: string): Database.Database {
  const database = new Database(file);
  try {
    database.pragma('journal_mode = WAL');
    // A sync for each part would hold up the line.
    database.pragma('synchronous = NORMAL');
    if (Number(database.pragma('user_version', { simple: true })) > VERSION)
      throw new StationError('conflict', 'A newer Sightline wrote the outbox. Update Sightline.');
    database.exec(`CREATE TABLE IF NOT EXISTS letters (id INTEGER PRIMARY KEY AUTOINCREMENT, payload TEXT NOT NULL) STRICT;
                   PRAGMA user_version = ${VERSION}`);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Messages on disk, in their order, until they are known to have arrived. */
export class Outbox {
  /** Where a damaged one was moved to. */
  readonly setAsideAs: string | undefined;
  readonly #database: Database.Database;
  readonly #capacity: number;
  readonly #insert: Database.Statement;
  readonly #remove: Database.Statement;
  readonly #select: Database.Statement<[number, number], Letter>;

  constructor(file: string, capacity: number) {
    try {
      this.#database = prepared(file);
    } catch (error) {
      if (!/^SQLITE_(CORRUPT|NOTADB)/.test((error as { code?: string }).code ?? '')) throw error;
      this.setAsideAs = `${file}-damaged-${Date.now()}`;
      renameSync(file, this.setAsideAs);
      for (const ending of ['wal', 'shm']) rmSync(`${file}-${ending}`, { force: true });
      this.#database = prepared(file);
    }
    this.#capacity = capacity;
    this.#insert = this.#database.prepare('INSERT INTO letters VALUES (NULL, ?)');
    this.#remove = this.#database.prepare('DELETE FROM letters WHERE id <= ?');
    this.#select = this.#database.prepare('SELECT * FROM letters WHERE id > ? ORDER BY id LIMIT ?');
  }

  /** Returns the id of the newest that had to make room for it, or 0. */
  add(payload: string): number {
    const tooOld = Number(this.#insert.run(payload).lastInsertRowid) - this.#capacity;
    return tooOld > 0 && this.#remove.run(tooOld).changes > 0 ? tooOld : 0;
  }

  after(id: number, limit: number): Letter[] {
    return this.#select.all(id, limit);
  }

  removeUpTo(id: number): void {
    this.#remove.run(id);
  }

  close(): void {
    this.#database.close();
  }
}
