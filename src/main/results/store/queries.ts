import type Database from 'better-sqlite3';
import type { PartFacts } from '../../inspection/tool-worker.ts';
import type { Batch } from '../records.ts';
import { beginCsv, continueCsv } from './csv.ts';
import { column, sql } from './database.ts';
import { findSurplus } from './quota.ts';
import { get, list } from './rows.ts';
import { scanSome } from './scan.ts';
import { faults, recount, tally } from './summaries.ts';
import { trend } from './trend.ts';

/** All that the reader's thread can be asked. */
export const queries = {
  list,
  get,
  trend,
  faults,
  tally,
  recount,
  beginCsv,
  continueCsv,
  findSurplus,
  scanSome,

  namedBatches(database: Database.Database, _: object): Batch[] {
    const query = 'SELECT * FROM batches WHERE name IS NOT NULL ORDER BY id DESC';
    return sql<Batch>(database, query).all();
  },

  thumbnail(database: Database.Database, { id }: { id: number }): Uint8Array | undefined {
    const query = 'SELECT thumbnail FROM images WHERE id = ? AND length(thumbnail) > 0';
    return column<Uint8Array>(database, query, id)[0];
  },

  partFacts(database: Database.Database, { id }: { id: number }): PartFacts | undefined {
    const query = 'SELECT time, sent FROM findings LEFT JOIN texts USING (id) WHERE id = ?';
    const row = sql<{ time: number; sent: string | null }>(database, query).get(id);
    return row && { time: row.time, sentText: row.sent ?? undefined };
  },

  withImages(
    database: Database.Database,
    wanted: { deviceId: string; within?: string; limit: number },
  ): number[] {
    // A recipe that has never run has no results of its own to be set up on.
    if (wanted.within === 'all')
      return column(database, 'SELECT id FROM images ORDER BY id DESC LIMIT ?', wanted.limit);
    const query = `SELECT i.id FROM images i CROSS JOIN findings f ON f.id = i.id
                   WHERE device = ? ORDER BY i.id DESC LIMIT ?`;
    return column(database, query, wanted.deviceId, wanted.limit);
  },
};

export type Queries = typeof queries;
