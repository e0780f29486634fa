import type Database from 'better-sqlite3';
import { column, sql } from './database.ts';

/** How far a search for damage has come. */
export interface ScanPlace {
  /** The place of a table or index among those of the schema. */
  tree: number;
  afterId: number;
}

const ROWS_AT_ONCE = 2000;

/**
 * Reads the next piece of the database, which throws if that is damaged. Null at the end.
 * SQLite's own check cannot be done in pieces, and would hold up a stop for minutes.
 */
export function scanSome(
  database: Database.Database,
  { tree, afterId }: ScanPlace,
): ScanPlace | null {
  const found = sql<{ type: string; name: string; owner: string; sql: string | null }>(
    database,
    `SELECT type, name, tbl_name AS owner, sql FROM sqlite_schema
     WHERE rootpage > 0 ORDER BY name LIMIT 1 OFFSET ?`,
  ).get(tree);
  if (!found) return null;
  const next = { tree: tree + 1, afterId: -1 };
  if (found.type === 'index') {
    const where = / WHERE .*/.exec(found.sql ?? '')?.[0] ?? '';
    column(database, `SELECT max(+rowid) FROM ${found.owner} INDEXED BY ${found.name}${where}`);
    return next;
  }
  // Only reading a row's last field goes through all of its pages.
  const [field] = column<string>(
    database,
    'SELECT name FROM pragma_table_info(?) ORDER BY cid DESC LIMIT 1',
    found.name,
  );
  const [lastId] = column<number | null>(
    database,
    `SELECT max(id), max(field) FROM
       (SELECT rowid AS id, ${field} AS field FROM ${found.name} WHERE rowid > ? ORDER BY rowid LIMIT ?)`,
    afterId,
    ROWS_AT_ONCE,
  );
  return typeof lastId === 'number' ? { tree, afterId: lastId } : next;
}
