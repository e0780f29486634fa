import { appendFileSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { type Cell, toCsv } from '../../core/files/csv.ts';
import type { Query } from '../records.ts';
import { columnsOf, type Source, sourceKeyOf } from './columns.ts';
import { column, sql } from './database.ts';
import { selectionOf } from './filter.ts';
import { measurementsIn, valuesIn } from './layouts.ts';
import { type FindingRow, type Line, linesOf, rowOf } from './rows.ts';
import { TermReader } from './terms.ts';
import { textCellsOf, textHeadingsOf } from './text-columns.ts';

type Export = Query & { file: string; decimalComma: boolean };

export interface CsvPlan {
  total: number;
  /** The parts between these ids are still to be written. Later ones are not in this export. */
  afterId: number;
  beforeId: number;
  measurements: Block;
  texts: Block;
  hasSentTexts: boolean;
}

/** Columns that stand side by side. */
interface Block {
  headings: string[];
  /** The column of each of a source's values, by the source's key. */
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

function blockOf(bySource: Map<string, string[]>): Block {
  const headings = [...new Set([...bySource.values()].flat())];
  const columnOf = new Map(headings.map((heading, column) => [heading, column]));
  const places = new Map(
    [...bySource].map(([source, own]) => [
      source,
      own.map((heading) => columnOf.get(heading) ?? 0),
    ]),
  );
  return { headings, places };
}

/** Writes the heading. The batch and the texts are last, since scripts count the columns before them. */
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

  const withSentText = `SELECT 1 FROM ${from}
    WHERE ${where} AND p.id IN (SELECT part FROM texts WHERE sent IS NOT NULL) LIMIT 1`;
  const hasSentTexts = column(database, withSentText, ...values).length > 0;

  const terms = new TermReader(database);
  const columns = [...columnsOf(sources, terms, measurementsIn)];
  const measurements = blockOf(
    new Map(columns.map(([source, own]) => [source, own.map(({ key }) => key)])),
  );
  const texts = blockOf(textHeadingsOf(sources, terms));
  const last = ['batch', ...texts.headings, ...(hasSentTexts ? ['sent text'] : [])];
  const { file, decimalComma } = query;
  appendFileSync(file, toCsv([[...HEADINGS, ...measurements.headings, ...last]], { decimalComma }));
  return { ...range, measurements, texts, hasSentTexts };
}

function cellsOf(
  { included }: Line,
  { headings, places }: Block,
  valuesOf: (finding: FindingRow) => Cell[],
): Cell[] {
  if (headings.length === 0) return [];
  const cells: Cell[] = new Array(headings.length).fill(null);
  for (const finding of included) {
    const values = valuesOf(finding);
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
      ...cellsOf(line, plan.measurements, ({ readings }) => valuesIn(readings)),
      row.batch,
      ...cellsOf(line, plan.texts, (finding) => textCellsOf(finding, terms)),
      ...(plan.hasSentTexts ? [row.sentText] : []),
    ];
  });
  appendFileSync(query.file, toCsv(cells, { continued: true, decimalComma: query.decimalComma }));
  return { count: lines.length, afterId: lines.at(-1)?.shown.part ?? null };
}
