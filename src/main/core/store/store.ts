import { statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import type { Recovery } from '../../../shared/contract/status.ts';
import { Emitter } from '../../../shared/emitter.ts';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import type { NoticeBoard } from '../notices.ts';
import { token } from '../services/token.ts';
import { Serial } from '../timing.ts';
import { Backups, copyDatabase } from './backups.ts';
import { findDamage } from './integrity.ts';
import { migrate, type StoreSchema, versionsIn } from './schema.ts';
import { clearDamageReport, reportedDamage, setAside } from './set-aside.ts';

const BACKUP_DELAY_MS = 5000;

/** The station's database. What a transaction has returned is on the disk. */
export class StationStore {
  /** Set while a damaged store waits for a decision. The station then runs on a new, empty one. */
  recovery: Recovery | null = null;
  /** Fires after that decision, and after any restore: all that was read before is outdated. */
  readonly recovered = new Emitter();
  readonly #database: Database.Database;
  readonly #schemas: readonly StoreSchema[];
  readonly #backups: Backups;
  readonly #notices: NoticeBoard;
  readonly #statements = new Map<string, Database.Statement>();
  readonly #copying = new Serial();
  #backupTimer: NodeJS.Timeout | undefined;

  static async open(
    dataFolder: string,
    schemas: readonly StoreSchema[],
    notices: NoticeBoard,
  ): Promise<StationStore> {
    const file = join(dataFolder, 'station.db');
    const backups = new Backups(join(dataFolder, 'backups'));
    const blank = !statSync(file, { throwIfNoEntry: false })?.size;
    const expectedBlank = blank && (!backups.exist() || reportedDamage(file) !== undefined);
    const fault = expectedBlank ? undefined : findDamage(file);
    if (fault) await setAside(file, fault);

    const store = new StationStore(new Database(file), schemas, backups, notices);
    try {
      await store.#prepare();
    } catch (error) {
      store.#database.close();
      throw error;
    }
    const damage = reportedDamage(file);
    if (damage) {
      store.recovery = { ...damage, backup: backups.lastGood() };
      const next = store.recovery.backup ? 'A backup can be restored.' : 'There is no backup.';
      const what = `The recipe store was damaged (${damage.reason})`;
      notices.raise('store', 'error', `${what} and was moved to ${damage.setAsideAs}. ${next}`);
    }
    return store;
  }

  private constructor(
    database: Database.Database,
    schemas: readonly StoreSchema[],
    backups: Backups,
    notices: NoticeBoard,
  ) {
    this.#database = database;
    this.#schemas = schemas;
    this.#backups = backups;
    this.#notices = notices;
  }

  /** Prepared once. Values go in as parameters, never into the text. */
  sql<Row = unknown>(text: string): Database.Statement<unknown[], Row> {
    const statement = this.#statements.get(text) ?? this.#database.prepare(text);
    this.#statements.set(text, statement);
    return statement as Database.Statement<unknown[], Row>;
  }

  transaction<T>(work: () => T): T {
    try {
      return this.#database.transaction(work)();
    } catch (error) {
      const diskFault =
        error instanceof Database.SqliteError && /^SQLITE_(FULL|IOERR|READONLY)/.test(error.code);
      if (!diskFault) throw error;
      const text = `Nothing was saved: ${error.message}. Check the disk of the data folder.`;
      throw new StationError('unavailable', text, { cause: error });
    }
  }

  /** Call after a change worth a backup. Changes close together share one. */
  backUpSoon(): void {
    // Copies of the stand-in store must not push out the good ones.
    if (this.recovery) return;
    this.#backupTimer ??= setTimeout(() => void this.backUpIfDue(), BACKUP_DELAY_MS).unref();
  }

  backUpIfDue(): Promise<void> {
    const due = this.#backupTimer !== undefined;
    clearTimeout(this.#backupTimer);
    this.#backupTimer = undefined;
    return this.#copying.run(async () => {
      if (!due) return;
      try {
        await this.#backups.create(this.#database, 'auto');
        this.#notices.clear('backup');
      } catch (error) {
        this.#notices.raise('backup', 'warning', `No backup could be made: ${reasonOf(error)}`);
      }
    });
  }

  recover(choice: 'restore' | 'start-empty'): Promise<void> {
    return this.#copying.run(async () => {
      if (!this.recovery) throw new StationError('conflict', 'The store is not damaged.');
      if (choice === 'restore') {
        const { backup } = this.recovery;
        if (!backup) throw new StationError('not_found', 'There is no good backup to restore.');
        await this.#restore(backup.file);
      }
      this.#startOver();
    });
  }

  copyTo(file: string): Promise<void> {
    return this.#copying.run(() => copyDatabase(this.#database, file));
  }

  /** Throws unless the file is a sound store that this station can read. */
  expectRestorable(file: string, name: string): void {
    const refusal = (why: string): StationError =>
      new StationError(
        'invalid_input',
        `The store in ${name} cannot be used: ${why}. Nothing was changed.`,
      );
    const fault = findDamage(file);
    if (fault) throw refusal(fault);
    const database = new Database(file, { readonly: true });
    try {
      versionsIn(database, this.#schemas, name);
    } catch (error) {
      throw error instanceof StationError ? error : refusal("it is not Sightline's");
    } finally {
      database.close();
    }
  }

  restore(file: string): Promise<void> {
    return this.#copying.run(async () => {
      await this.#restore(file);
      this.#startOver();
    });
  }

  async close(): Promise<void> {
    await this.backUpIfDue();
    this.#database.close();
  }

  #startOver(): void {
    clearDamageReport(this.#database.name);
    this.recovery = null;
    this.#notices.clear('store');
    this.recovered.emit();
  }

  /** SQLite's own copy is one transaction on the target, so a kill leaves the old or the new. */
  async #restore(backupFile: string): Promise<void> {
    await this.#backups.create(this.#database, 'before-restore');
    const source = new Database(backupFile, { readonly: true });
    try {
      await source.backup(this.#database.name, { progress: () => 0x7fff_ffff });
    } finally {
      source.close();
    }
    await this.#prepare();
  }

  async #prepare(): Promise<void> {
    this.#database.pragma('journal_mode = WAL');
    this.#database.pragma('synchronous = FULL');
    // On macOS a plain fsync stops at the drive's cache.
    this.#database.pragma('fullfsync = ON');
    this.#database.pragma('foreign_keys = ON');
    await migrate(this.#database, this.#schemas, () =>
      this.#backups.create(this.#database, 'before-migration'),
    );
  }
}

export const Store = token<StationStore>('Store');
