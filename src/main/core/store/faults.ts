import Database from 'better-sqlite3';

const codeOf = (error: unknown): string => String((error as { code?: unknown } | null)?.code);

/** Whether SQLite has found that the file's content is broken. */
export function isDamage(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error));
}

/** Whether the disk is full or takes no writes. The file may be sound. */
export function isDiskFault(error: unknown): boolean {
  return /^(SQLITE_(FULL|IOERR|READONLY|CANTOPEN)|ENOSPC|EDQUOT)/.test(codeOf(error));
}

/**
 * Opens a database in WAL mode even on a full disk, where its shared memory file cannot be made.
 * No other connection can use the file until this one is closed.
 */
export function openAlone(file: string): Database.Database {
  const database = new Database(file, { fileMustExist: true });
  try {
    database.pragma('locking_mode = EXCLUSIVE');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
