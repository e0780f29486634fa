import { closeSync, openSync, writeSync } from 'node:fs';
import Database from 'better-sqlite3';

/** The leaf pages of a table or index in the order of their rows, with how many each holds. */
export function leavesOf(file, name) {
  const database = new Database(file);
  try {
    database.pragma('wal_checkpoint(TRUNCATE)');
    return database
      .prepare(
        "SELECT pageno AS page, ncell AS rows FROM dbstat WHERE name = ? AND pagetype = 'leaf' ORDER BY path",
      )
      .all(name);
  } finally {
    database.close();
  }
}

export function zeroPage(file, page) {
  const descriptor = openSync(file, 'r+');
  writeSync(descriptor, Buffer.alloc(4096), 0, 4096, (page - 1) * 4096);
  closeSync(descriptor);
}
