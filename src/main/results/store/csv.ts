import { appendFileSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { type Cell, toCsv } from '../../core/files/csv.ts';
import type { Query } from '../records.ts';
import { columnsOf, type Source, sourceKeyOf } from './columns.ts';
import { sql } from './database.ts';
import { selectionOf } from './filter.ts';
import { valuesIn } from './layouts.ts';
import { type Line, linesOf, rowOf } from './rows.ts';
import { TermReader } from './terms.ts';

type Export = Query & { file: string; decimalComma: boolean };

export interface CsvPlan {
  total: number;
  /** The parts between these ids are still to be written. Later ones are not in this export. */
  afterId: number;
  beforeId: number;
  width: number;
  /** The column of each of a source's readings, among the `width` of the measurements. */
  places: Map<string, number[]>;
}

const LINES_AT_ONCE = 5000;
const HEADINGS = [
  'id',
  'time',
  'recipe',
  'revision',
  'draft',
  'inspection',
  'verdict',
  'reason',
  'code',
  'part id',
  'cycle (ms)',
];

/** Writes the heading. The batch is last, since scripts count the columns before it. */
export function beginCsv(database: Database.Database, query: Export): CsvPlan {
  const { from, where, values, subject } = selectionOf(query);
  const range = sql(
    database,
    `SELECT count(*) AS total, coalesce(min(p.id), 0) - 1 AS afterId, coalesce(max(p.id), 0) + 1 AS beforeId
     FROM ${from} WHERE ${where}`,
  ).get(...values) as Pick<CsvPlan, 'total' | 'afterId' | 'beforeId'>;
  const withFindings = subject === 'f' ? from : `${from} CROSS JOIN findings f ON f.part = p.id`;
  const sources = sql<Source>(
    database,
    `SELECT DISTINCT p.recipe, f.device AS deviceId, f.inspection, f.layout
     FROM ${withFindings} WHERE ${where}`,
  ).all(...values);

  const columns = columnsOf(sources, new TermReader(database));
  const keys = [...new Set([...columns.values()].flat().map(({ key }) => key))];
  const columnOf = new Map(keys.map((key, column) => [key, column]));
  const places = new Map(
    [...columns].map(([source, own]) => [source, own.map(({ key }) => columnOf.get(key) ?? 0)]),
  );
  const { file, decimalComma } = query;
  appendFileSync(file, toCsv([[...HEADINGS, ...keys, 'batch']], { decimalComma }));
  return { ...range, width: keys.length, places };
}

function measurementsOf({ included }: Line, { width, places }: CsvPlan): Cell[] {
  const cells: Cell[] = new Array(width).fill(null);
  for (const finding of included) {
    const values = valuesIn(finding.readings);
    for (const [at, place] of places.get(sourceKeyOf(finding))?.entries() ?? [])
      cells[place] = values[at];
  }
  return cells;
}

/** `afterId` is null at the end. */
export function continueCsv(
  database: Database.Database,
  { plan, ...query }: Export & { plan: CsvPlan },
): { count: number; afterId: number | null } {
  const { afterId, beforeId } = plan;
  const lines = linesOf(database, query, { order: 'ASC', afterId, beforeId, limit: LINES_AT_ONCE });
  const terms = new TermReader(database);
  const cells = lines.map((line): Cell[] => {
    const row = rowOf(line, terms, query.recipeIds);
    return [
      row.id,
      row.time,
      row.recipeId,
      row.revision,
      row.draft ? 'yes' : 'no',
      row.inspection,
      row.pass ? 'pass' : 'fail',
      row.reason,
      row.code,
      row.partId,
      row.cycleMs,
      ...measurementsOf(line, plan),
      row.batch,
    ];
  });
  appendFileSync(query.file, toCsv(cells, { continued: true, decimalComma: query.decimalComma }));
  return { count: lines.length, afterId: lines.at(-1)?.shown.part ?? null };
}
