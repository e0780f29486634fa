import { statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import type { Recovery } from '../../../shared/contract/status.ts';
import { Emitter } from '../../../shared/emitter.ts';
import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { NoticeBoard } from '../notices.ts';
import { token } from '../services/token.ts';
import { Serial } from '../timing.ts';
import { Backups, copyDatabase } from './backups.ts';
import { isDiskFault } from './faults.ts';
import { findDamage } from './integrity.ts';
import { openOnDisk, openOrStandIn, prepare } from './opening.ts';
import { type StoreSchema, versionsIn } from './schema.ts';
import { clearDamageReport, reportedDamage, setAside } from './set-aside.ts';

const BACKUP_DELAY_MS = 5000;
const DISK_RETRY_MS = 2000;

function notSaved(cause: Phrase): Phrase {
  return phrase(
    'store.not-saved',
    'Nothing was saved: {cause}. Check the disk of the data folder.',
    { cause },
  );
}

function describeRecovery({ reason, setAsideAs: folder, backup }: Recovery): Phrase {
  return backup
    ? phrase(
        'store.damaged',
        'The recipe store was damaged ({reason}) and was moved to {folder}. A backup can be restored.',
        { reason, folder },
      )
    : phrase(
        'store.damaged-no-backup',
        'The recipe store was damaged ({reason}) and was moved to {folder}. There is no backup.',
        { reason, folder },
      );
}

/** The station's database. What a transaction has returned is on the disk. */
export class StationStore {
  /** Set while a damaged store waits for a decision. The station then runs on a new, empty one. */
  recovery: Recovery | null = null;
  /** Fires after that decision, and after any restore: all that was read before is outdated. */
  readonly recovered = new Emitter();
  readonly #file: string;
  #database: Database.Database;
  readonly #schemas: readonly StoreSchema[];
  readonly #backups: Backups;
  readonly #notices: NoticeBoard;
  readonly #statements = new Map<string, Database.Statement>();
  readonly #copying = new Serial();
  #backupTimer: NodeJS.Timeout | undefined;
  /** Set while the store is a copy in memory, since the disk was full at the start. */
  #diskFault: Phrase | undefined;
  #diskTimer: NodeJS.Timeout | undefined;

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

    const { database, diskFault } = await openOrStandIn(file, schemas, backups);
    const store = new StationStore(file, database, schemas, backups, notices);
    if (diskFault) store.#waitForDisk(diskFault);
    const damage = reportedDamage(file);
    if (damage) {
      store.recovery = { ...damage, backup: backups.lastGood() };
      notices.raise('store', 'error', describeRecovery(store.recovery));
    }
    return store;
  }

  private constructor(
    file: string,
    database: Database.Database,
    schemas: readonly StoreSchema[],
    backups: Backups,
    notices: NoticeBoard,
  ) {
    this.#file = file;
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
      if (!isDiskFault(error)) throw error;
      const message = notSaved(this.#diskFault ?? phraseOfError(error));
      throw new StationError('unavailable', message, { cause: error });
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
        this.#notices.raise(
          'backup',
          'warning',
          phrase('store.no-backup-made', 'No backup could be made: {cause}', {
            cause: phraseOfError(error),
          }),
        );
      }
    });
  }

  recover(choice: 'restore' | 'start-empty'): Promise<void> {
    return this.#copying.run(async () => {
      if (!this.recovery)
        throw new StationError(
          'conflict',
          phrase('store.not-damaged', 'The store is not damaged.'),
        );
      if (choice === 'restore') {
        const { backup } = this.recovery;
        if (!backup)
          throw new StationError(
            'not_found',
            phrase('store.no-good-backup', 'There is no good backup to restore.'),
          );
        await this.#restore(backup.file);
      }
      this.#startOver();
    });
  }

  copyTo(file: string): Promise<void> {
    return this.#copying.run(() => copyDatabase(this.#database, file));
  }

  /** Whether the file is one of this store's backups, or the same as one. */
  keepsCopy(file: string): boolean {
    return this.#backups.include(file);
  }

  /** Throws unless the file is a sound store that this station can read. */
  expectRestorable(file: string, name: string): void {
    const refusal = (why: string | Phrase): StationError =>
      new StationError(
        'invalid_input',
        phrase(
          'store.unusable',
          'The store in {name} cannot be used: {why}. Nothing was changed.',
          { name, why },
        ),
      );
    const fault = findDamage(file);
    if (fault) throw refusal(fault);
    const database = new Database(file, { readonly: true });
    try {
      versionsIn(database, this.#schemas, name);
    } catch (error) {
      throw error instanceof StationError
        ? error
        : refusal(phrase('store.foreign', "it is not Sightline's"));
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
    clearTimeout(this.#diskTimer);
    await this.backUpIfDue();
    // A try that was under way has set it again.
    clearTimeout(this.#diskTimer);
    this.#database.close();
  }

  #startOver(): void {
    clearDamageReport(this.#file);
    this.recovery = null;
    this.#notices.clear('store');
    this.recovered.emit();
  }

  /** SQLite's own copy is one transaction on the target, so a kill leaves the old or the new. */
  async #restore(backupFile: string): Promise<void> {
    if (this.#diskFault) throw new StationError('unavailable', notSaved(this.#diskFault));
    await this.#backups.create(this.#database, 'before-restore');
    const source = new Database(backupFile, { readonly: true });
    try {
      await source.backup(this.#file, { progress: () => 0x7fff_ffff });
    } finally {
      source.close();
    }
    await prepare(this.#database, this.#schemas, this.#backups);
  }

  /** The copy in memory takes no change, so the file can take its place at any time. */
  #waitForDisk(fault: Phrase): void {
    this.#diskFault = fault;
    const message = phrase(
      'store.read-only',
      "The station runs, but no change can be saved: {cause}. Make room on the station's disk.",
      { cause: fault },
    );
    this.#notices.raise('store-disk', 'error', message);
    this.#diskTimer = setTimeout(
      () => void this.#copying.run(() => this.#returnToDisk()),
      DISK_RETRY_MS,
    ).unref();
  }

  async #returnToDisk(): Promise<void> {
    try {
      const onDisk = await openOnDisk(this.#file, this.#schemas, this.#backups);
      this.#database.close();
      this.#database = onDisk;
    } catch (error) {
      return this.#waitForDisk(phraseOfError(error));
    }
    this.#statements.clear();
    this.#diskFault = undefined;
    this.#notices.clear('store-disk');
  }
}

export const Store = token<StationStore>('Store');
