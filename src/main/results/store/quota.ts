import type Database from 'better-sqlite3';
import type { AgeLimit } from '../records.ts';
import { column, LIST, sql } from './database.ts';

export interface Quota {
  ages: AgeLimit[];
  mostBytes: number;
}

/** The ids of what is to be deleted next. */
export interface Surplus {
  parts: number[];
  images: number[];
}

/** So few that a new part hardly waits for them. */
const AT_ONCE = 200;
const PAGES_FREED_AT_ONCE = 1000;
const ROUGH_BYTES_A_PART = 1000;

function excessBytes(database: Database.Database, mostBytes: number): number {
  const [used = 0] = column(
    database,
    `SELECT (page_count - freelist_count) * page_size + (SELECT total(bytes) FROM images)
     FROM pragma_page_count, pragma_freelist_count, pragma_page_size`,
  );
  return used - mostBytes;
}

/** What damage has left without its part goes once all parts before it have gone. */
function leftovers(database: Database.Database): Surplus {
  const parts = 'SELECT part FROM findings WHERE part < (SELECT min(id) FROM parts) LIMIT ?';
  const images = 'SELECT id FROM images WHERE id < (SELECT min(id) FROM findings) LIMIT ?';
  return { parts: column(database, parts, AT_ONCE), images: column(database, images, AT_ONCE) };
}

/** The search may take a while, so it is for the reader's thread. */
export function findSurplus(database: Database.Database, { ages, mostBytes }: Quota): Surplus {
  for (const age of ages) {
    const parts = column(
      database,
      `SELECT id FROM parts INDEXED BY parts_by_time
       WHERE time < @oldest AND id >= @firstId AND id < @endId LIMIT ${AT_ONCE}`,
      age,
    );
    if (parts.length > 0) return { parts, images: [] };
  }

  let excess = excessBytes(database, mostBytes);
  if (excess <= 0) return leftovers(database);
  // Images go before any measurement does.
  const oldest = sql<{ id: number; bytes: number }>(
    database,
    'SELECT id, bytes FROM images ORDER BY id LIMIT ?',
  ).all(AT_ONCE);
  const images: number[] = [];
  for (const { id, bytes } of oldest) {
    if (excess > 0) images.push(id);
    excess -= bytes;
  }
  if (images.length > 0) return { parts: [], images };
  const count = Math.min(AT_ONCE, Math.ceil(excess / ROUGH_BYTES_A_PART));
  return { parts: column(database, 'SELECT id FROM parts ORDER BY id LIMIT ?', count), images };
}

/** Within a transaction. Returns the ids of the images whose files can go. */
export function deleteSurplus(database: Database.Database, { parts, images }: Surplus): number[] {
  const partIds = JSON.stringify(parts);
  sql(database, `DELETE FROM parts WHERE id IN ${LIST}`).run(partIds);
  const findings = column(
    database,
    `DELETE FROM findings WHERE part IN ${LIST} RETURNING id`,
    partIds,
  );
  sql(database, `DELETE FROM texts WHERE id IN ${LIST}`).run(JSON.stringify(findings));
  const files = column(
    database,
    `DELETE FROM images WHERE id IN ${LIST} RETURNING id`,
    JSON.stringify([...images, ...findings]),
  );
  database.exec(`
    DELETE FROM batches WHERE id < (SELECT min(batch) FROM parts) AND until IS NOT NULL;
    DELETE FROM terms WHERE used_up_to < (SELECT min(id) FROM findings);
    PRAGMA incremental_vacuum(${PAGES_FREED_AT_ONCE})`);
  return files;
}
