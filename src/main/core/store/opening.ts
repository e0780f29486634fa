import { statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { phraseOfError } from '../../../shared/errors.ts';
import type { Phrase } from '../../../shared/phrase.ts';
import type { Backups } from './backups.ts';
import { isDiskFault, openAlone } from './faults.ts';
import { migrate, type StoreSchema } from './schema.ts';

/** Where a database's header says that it has a log, which one in memory cannot have. */
const JOURNAL_BYTES = { from: 18, to: 20, withoutLog: 1 };

export async function prepare(
  database: Database.Database,
  schemas: readonly StoreSchema[],
  backups: Backups,
): Promise<void> {
  database.pragma('journal_mode = WAL');
  database.pragma('synchronous = FULL');
  // On macOS a plain fsync stops at the drive's cache.
  database.pragma('fullfsync = ON');
  database.pragma('foreign_keys = ON');
  await migrate(database, schemas, () => backups.create(database, 'before-migration'));
}

export async function openOnDisk(
  file: string,
  schemas: readonly StoreSchema[],
  backups: Backups,
): Promise<Database.Database> {
  const database = new Database(file);
  try {
    await prepare(database, schemas, backups);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function copyInMemory(file: string): Database.Database {
  const database = openAlone(file);
  try {
    const { from, to, withoutLog } = JOURNAL_BYTES;
    return new Database(database.serialize().fill(withoutLog, from, to));
  } finally {
    database.close();
  }
}

/**
 * On a full disk the store can be neither opened in the usual way nor migrated. A migrated copy in
 * memory, which takes no change, then stands in for it, and `diskFault` says why.
 */
export async function openOrStandIn(
  file: string,
  schemas: readonly StoreSchema[],
  backups: Backups,
): Promise<{ database: Database.Database; diskFault?: Phrase }> {
  try {
    return { database: await openOnDisk(file, schemas, backups) };
  } catch (error) {
    if (!isDiskFault(error) || !statSync(file, { throwIfNoEntry: false })?.size) throw error;
    const database = copyInMemory(file);
    await migrate(database, schemas, async () => undefined);
    database.pragma('query_only = ON');
    return { database, diskFault: phraseOfError(error) };
  }
}
