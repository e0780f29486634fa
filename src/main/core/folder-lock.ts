import { join } from 'node:path';
import Database from 'better-sqlite3';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';

export class FolderInUse extends StationError {
  constructor(folder: string) {
    super(
      'conflict',
      phrase(
        'store.folder-in-use',
        'Another Sightline is using the data folder {folder}. Stop it, show it with "sightline panel URL", or choose another with --data.',
        { folder },
      ),
    );
  }
}

/**
 * Claims a data folder and returns the way to give it back. SQLite's file lock is used because the
 * system drops it when the process dies, so a power cut leaves no stale lock behind.
 */
export function lockFolder(folder: string): () => void {
  const database = new Database(join(folder, 'station.lock'), { timeout: 0 });
  try {
    database.pragma('journal_mode = MEMORY');
    database.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    database.close();
    const held = error instanceof Database.SqliteError && error.code === 'SQLITE_BUSY';
    throw held ? new FolderInUse(folder) : error;
  }
  return () => void database.close();
}
