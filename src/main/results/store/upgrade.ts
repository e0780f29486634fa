import type Database from 'better-sqlite3';
import { phraseOf } from '../../../shared/phrase.ts';
import { type OldSetups, setupKey } from '../old-setups.ts';
import {
  type NumberedResult,
  type PartRecord,
  type RecipeKeys,
  unknownRecipeKey,
} from '../records.ts';
import { column, LIST, sql } from './database.ts';
import { insertParts } from './insert.ts';
import { toolsOf } from './layouts.ts';
import { oldPartsOf } from './old-parts.ts';
import { withPhrases } from './old-sentences.ts';

/*
 * Turns the results of the first schema into parts, the newest first. Each step is a transaction
 * that moves a few, so the line goes on meanwhile and a kill loses or doubles none.
 */

interface OldRow extends Omit<NumberedResult, 'time' | 'draft' | 'pass' | 'tools'> {
  time: number;
  draft: number;
  pass: number;
  layout: string | null;
  readings: string;
}

const ROWS_AT_ONCE = 200;

export const hasOldResults = (database: Database.Database): boolean =>
  column(database, 'SELECT 1 FROM results LIMIT 1').length > 0;

function resultOf({ layout, readings, ...row }: OldRow): NumberedResult {
  return withPhrases({
    ...row,
    time: new Date(row.time).toISOString(),
    draft: row.draft === 1,
    pass: row.pass === 1,
    tools: toolsOf<string>(JSON.parse(layout ?? '[]'), JSON.parse(readings), phraseOf),
  });
}

function partOf(database: Database.Database, rows: OldRow[], keys: RecipeKeys): PartRecord {
  const { recipeId } = rows[0] as OldRow;
  const began = Math.min(...rows.map(({ time }) => time));
  // The id of an old batch is the time at which it began.
  const query = 'SELECT id FROM batches WHERE id <= ? ORDER BY id DESC LIMIT 1';
  return {
    began,
    batchId: column(database, query, began)[0] ?? 0,
    recipe: { key: keys.get(recipeId) ?? unknownRecipeKey(recipeId), id: recipeId },
    results: rows.toSorted((a, b) => a.id - b.id).map(resultOf),
  };
}

/** Within a transaction. */
export function upgradeSome(
  database: Database.Database,
  keys: RecipeKeys,
  setups: OldSetups,
): void {
  const rows = sql<OldRow>(
    database,
    `SELECT id, time, recipe AS recipeId, revision, draft, device AS deviceId, inspection, pass, cause,
       reason, fault, code, cycle_ms AS cycleMs, part_id AS partId,
       iif(json_valid(readings), readings, '[]') AS readings,
       (SELECT tools FROM layouts WHERE layouts.id = layout AND json_valid(tools)) AS layout
     FROM results ORDER BY time DESC, id DESC LIMIT ?`,
  ).all(ROWS_AT_ONCE);
  const isLast = rows.length < ROWS_AT_ONCE;
  const withSetups = rows.map((row) => ({
    ...row,
    setup: (row.draft === 0 && setups.get(setupKey(row.deviceId, row.revision))) || undefined,
  }));
  const groups = oldPartsOf(withSetups, !isLast);

  const parts = groups.toReversed().map((group) => partOf(database, group, keys));
  insertParts(database, parts);
  const addRecipe = sql(database, 'INSERT OR IGNORE INTO recipes VALUES (@key, @id)');
  for (const { recipe } of parts) addRecipe.run(recipe);
  const moved = groups.flat().map(({ id }) => id);
  sql(database, `DELETE FROM results WHERE id IN ${LIST}`).run(JSON.stringify(moved));
  if (isLast) database.exec('DELETE FROM layouts');
}
