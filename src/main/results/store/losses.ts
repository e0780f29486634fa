import type Database from 'better-sqlite3';
import { isDamage } from '../../core/store/salvage.ts';
import { column } from './database.ts';

/** What has come of a salvage. */
export interface Losses {
  /** How many results were brought back. */
  saved: number;
  /** How many were not. Null if nothing tells. */
  lost: number | null;
  /** Whether a table that the results refer to had a bad page. */
  lacksDetails: boolean;
}

/** What could be read of one table. */
export interface Copied {
  table: string;
  rows: number;
  hasGap: boolean;
}

/** For each table of results, how to count its rows by an index alone. */
const COUNT_BY_INDEX: Partial<Record<string, string>> = {
  results: 'SELECT count(time) FROM results INDEXED BY results_by_time',
  findings: 'SELECT count(part) FROM findings INDEXED BY findings_by_part',
};

function countIn(damaged: Database.Database, query: string): number | undefined {
  try {
    return column(damaged, query)[0];
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

export function lossesOf(damaged: Database.Database, tables: Copied[]): Losses {
  const losses: Losses = { saved: 0, lost: 0, lacksDetails: false };
  for (const { table, rows, hasGap } of tables) {
    const query = COUNT_BY_INDEX[table];
    if (!query) {
      losses.lacksDetails ||= hasGap;
      continue;
    }
    losses.saved += rows;
    if (!hasGap || losses.lost === null) continue;
    const before = countIn(damaged, query);
    losses.lost = before !== undefined && before > rows ? losses.lost + before - rows : null;
  }
  return losses;
}
