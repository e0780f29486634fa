import { existsSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type Database from 'better-sqlite3';
import { renamePatientlySync } from '../files/rename.ts';
import { isDamage, openAlone } from './faults.ts';

export { isDamage };

export type SalvagedRow = Record<string, unknown>;

/** Moves a closed database into a folder, with its log. */
export function moveDatabase(file: string, folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const piece of [`${file}-wal`, `${file}-shm`, file]) {
    if (existsSync(piece)) renamePatientlySync(piece, join(folder, basename(piece)));
  }
}

/** Opens a database to salvage it. Undefined if not even the list of its tables can be read. */
export function openDamaged(file: string): Database.Database | undefined {
  if (!existsSync(file)) return undefined;
  let database: Database.Database | undefined;
  try {
    database = openAlone(file);
    // With this SQLite also reads a file that has been cut short.
    database.unsafeMode().pragma('writable_schema = ON');
    database.prepare('SELECT count(*) FROM sqlite_schema').get();
    return database;
  } catch (error) {
    database?.close();
    if (isDamage(error)) return undefined;
    throw error;
  }
}

/** The lowest rowid after `broken` from which `canRead` succeeds. */
function nextReadable(broken: number, canRead: (rowid: number) => boolean): number | undefined {
  let bad = broken;
  let good = broken + 1;
  while (!canRead(good)) {
    bad = good;
    // The steps grow slowly, so that a sound page between two bad ones is not jumped over.
    good += Math.ceil((good - broken) / 16);
    if (good > Number.MAX_SAFE_INTEGER) return undefined;
  }
  while (good - bad > 1) {
    const middle = bad + Math.floor((good - bad) / 2);
    if (canRead(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/**
 * All rows of a table that can still be read, on both sides of each bad page, a few at a time and
 * in the order of their rowids, which must not be negative. A table that is missing has none.
 * `onGap` is called for each stretch that cannot be read.
 */
export function* readableRows(
  damaged: Database.Database,
  table: string,
  atOnce = 200,
  onGap?: () => void,
): Generator<SalvagedRow[], void> {
  if (!damaged.prepare('SELECT 1 FROM sqlite_schema WHERE name = ?').get(table)) return;
  const select = damaged.prepare<[number, number], SalvagedRow>(
    `SELECT rowid AS _rowid, * FROM "${table}" WHERE rowid >= ? ORDER BY rowid LIMIT ?`,
  );
  const read = (from: number, limit: number): { rows: SalvagedRow[]; isBroken: boolean } => {
    const rows: SalvagedRow[] = [];
    try {
      for (const row of select.iterate(from, limit)) rows.push(row);
      return { rows, isBroken: false };
    } catch (error) {
      if (!isDamage(error)) throw error;
      return { rows, isBroken: true };
    }
  };

  let from: number | undefined = 0;
  while (from !== undefined) {
    const { rows, isBroken } = read(from, atOnce);
    if (rows.length > 0) {
      from = Math.max(from, Number(rows.at(-1)?._rowid)) + 1;
      yield rows.map(({ _rowid, ...row }) => row);
    } else {
      if (isBroken) onGap?.();
      from = isBroken ? nextReadable(from, (rowid) => !read(rowid, 1).isBroken) : undefined;
    }
  }
}

/** Adds salvaged rows to a table with their columns. Returns how many were new and well-formed. */
export function insertSalvaged(
  target: Database.Database,
  table: string,
  rows: SalvagedRow[],
): number {
  const columns = Object.keys(rows[0] ?? {});
  if (columns.length === 0) return 0;
  const insert = target.prepare(
    `INSERT OR IGNORE INTO "${table}" ("${columns.join('", "')}") VALUES (${columns.map(() => '?')})`,
  );
  const add = (row: SalvagedRow): number => {
    try {
      return insert.run(Object.values(row)).changes;
    } catch (error) {
      if ((error as { code?: string }).code === 'SQLITE_CONSTRAINT_DATATYPE') return 0;
      throw error;
    }
  };
  return target.transaction(() => rows.reduce((count, row) => count + add(row), 0))();
}

/** Copies what is readable of these tables into a new database. Returns how many rows that were. */
export function salvageTables(file: string, target: Database.Database, tables: string[]): number {
  const damaged = openDamaged(file);
  if (!damaged) return 0;
  try {
    let count = 0;
    for (const table of tables) {
      for (const rows of readableRows(damaged, table)) count += insertSalvaged(target, table, rows);
    }
    return count;
  } finally {
    damaged.close();
  }
}
