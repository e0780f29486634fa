import type Database from 'better-sqlite3';
import type { OutputOf } from '../../../shared/contract/index.ts';
import type { Query } from '../records.ts';
import { column, sql } from './database.ts';
import { selectionOf } from './filter.ts';
import { LOST_FAULT_ID, TermReader } from './terms.ts';

const MOST_FAULTS = 100;

export function faults(database: Database.Database, query: Query): OutputOf<'results.faults'> {
  const { from, where, values, subject } = selectionOf(query);
  const [total = 0] = column(database, `SELECT count(*) FROM ${from} WHERE ${where}`, ...values);
  const ranked = sql<{ faultId: number; count: number }>(
    database,
    `SELECT coalesce(terms.id, ${LOST_FAULT_ID}) AS faultId, sum(rejects) AS count
     FROM (SELECT ${subject}.fault, count(*) AS rejects FROM ${from}
           WHERE ${where} AND ${subject}.fault IS NOT NULL GROUP BY ${subject}.fault)
     LEFT JOIN terms ON terms.id = fault GROUP BY faultId ORDER BY count DESC LIMIT ?`,
  ).all(...values, MOST_FAULTS);
  const terms = new TermReader(database);
  const worded = ranked.map(({ faultId, count }) => {
    const faultPhrase = terms.fault(faultId);
    return { fault: faultPhrase.text, faultPhrase, faultId, count };
  });
  worded.sort((a, b) => b.count - a.count || a.fault.localeCompare(b.fault, 'en'));
  return { total, faults: worded };
}

export function tally(
  database: Database.Database,
  { origin, slotMs, ...query }: Query & { origin: number; slotMs: number },
): OutputOf<'results.tally'> {
  const { from, where, values, subject } = selectionOf(query);
  const rows = sql<{ recipe: number; slot: number; total: number; failed: number }>(
    database,
    `SELECT p.recipe, CAST((p.time - ?) / ? AS INTEGER) AS slot, count(*) AS total,
       sum(${subject}.pass = 0) AS failed
     FROM ${from} WHERE ${where} GROUP BY slot, p.recipe`,
  ).all(origin, slotMs, ...values);
  return rows
    .map(({ recipe, ...counts }) => ({ recipeId: query.recipeIds.get(recipe) ?? '', ...counts }))
    .sort((a, b) => a.slot - b.slot || a.recipeId.localeCompare(b.recipeId, 'en'));
}

export interface Recount {
  key: number;
  total: number;
  failed: number;
}

/** The parts of each recipe in a batch, up to an id. */
export function recount(
  database: Database.Database,
  { batchId, lastId }: { batchId: number; lastId: number },
): Recount[] {
  return sql<Recount>(
    database,
    `SELECT recipe AS key, count(*) AS total, sum(pass = 0) AS failed FROM parts
     WHERE batch = ? AND id <= ? GROUP BY recipe`,
  ).all(batchId, lastId);
}
