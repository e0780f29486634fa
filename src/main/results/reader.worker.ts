import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import type {
  ResultFilter,
  ResultRow,
  StoredResult,
  Trend,
} from '../../shared/contract/results.ts';
import { StationError } from '../../shared/errors.ts';
import { type Cell, toCsv } from '../core/files/csv.ts';
import { serveJobs } from '../core/workers/serve.ts';
import { type Layout, listed, type Readings, ROW, type Row, toolsOf, whereOf } from './rows.ts';
import { spreadOf } from './statistics.ts';

export type Query<More = unknown> = { folder: string; filter: ResultFilter } & More;
type Column = Trend['available'][number];

const CSV_ROWS_AT_ONCE = 5000;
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

let opened: Database.Database | undefined;
const layouts = new Map<number, Layout>();

function select<T>(folder: string, sql: string, ...values: unknown[]): T[] {
  opened ??= new Database(join(folder, 'results.db'), { readonly: true });
  return opened.prepare(sql).all(...values) as T[];
}

function layoutOf(folder: string, id: number): Layout {
  const layout =
    layouts.get(id) ??
    JSON.parse(
      select<{ tools: string }>(folder, 'SELECT tools FROM layouts WHERE id = ?', id)[0]?.tools ??
        '[]',
    );
  layouts.set(id, layout);
  return layout;
}

/** The key has the unit, since pixels and millimetres must not share a column. */
function columnsOf(layout: Layout): (Column & Pick<Trend['points'][number], 'min' | 'max'>)[] {
  return layout.flatMap((tool) =>
    tool.measurements.map(({ name, title, unit, min, max }) => ({
      key: `${tool.name}.${name}${unit && ` (${unit})`}`,
      title: `${tool.name} › ${title}`,
      ...{ unit, min, max },
    })),
  );
}

const valuesIn = ({ readings }: Row): (number | null)[] =>
  (JSON.parse(readings) as Readings).flatMap(([, , values]) => values);

/** `cursor` is the time and id of the last row before. */
function page(
  { folder, filter }: Query,
  cursor: string | undefined,
  limit: number,
  order: 'ASC' | 'DESC',
): Row[] {
  const { where, values } = whereOf(filter);
  const onward = cursor ? `AND (time, id) ${order === 'ASC' ? '>' : '<'} (?, ?)` : '';
  const sql = `SELECT ${ROW} FROM results WHERE ${where} ${onward} ORDER BY time ${order}, id ${order} LIMIT ?`;
  return select(folder, sql, ...values, ...(cursor?.split('-').map(Number) ?? []), limit);
}

const cursorOf = (row: Row | undefined): string | null => (row ? `${row.time}-${row.id}` : null);

const jobs = {
  list(query: Query<{ before: string | undefined; limit: number }>): {
    results: ResultRow[];
    next: string | null;
  } {
    const rows = page(query, query.before, query.limit + 1, 'DESC');
    return {
      results: rows.slice(0, query.limit).map(listed),
      next: rows.length > query.limit ? cursorOf(rows.at(-2)) : null,
    };
  },

  get({ folder, id }: { folder: string; id: number }): StoredResult {
    const [row] = select<Row>(folder, `SELECT ${ROW} FROM results WHERE id = ?`, id);
    if (!row)
      throw new StationError(
        'not_found',
        `There is no result ${id}. It may be older than the quota keeps.`,
      );
    const [image] = select<{ shapes: string }>(
      folder,
      'SELECT shapes FROM images WHERE id = ?',
      id,
    );
    return {
      ...listed(row),
      tools: toolsOf(layoutOf(folder, row.layout), JSON.parse(row.readings)),
      shapes: JSON.parse(image?.shapes ?? '[]'),
    };
  },

  thumbnail({ folder, id }: { folder: string; id: number }): Uint8Array {
    const [image] = select<{ thumbnail: Buffer }>(
      folder,
      'SELECT thumbnail FROM images WHERE id = ?',
      id,
    );
    if (image) return image.thumbnail;
    throw new StationError('not_found', `Result ${id} has no image.`);
  },

  withImages({
    folder,
    deviceId,
    limit,
  }: {
    folder: string;
    deviceId: string;
    limit: number;
  }): number[] {
    const sql =
      'SELECT i.id FROM images i CROSS JOIN results r ON r.id = i.id WHERE device = ? ORDER BY i.id DESC LIMIT ?';
    return select<{ id: number }>(folder, sql, deviceId, limit).map(({ id }) => id);
  },

  trend(query: Query<{ key: string | undefined; limit: number }>): Trend {
    const rows = page(query, undefined, query.limit, 'DESC');
    const columns = new Map(
      [...new Set(rows.map(({ layout }) => layout))].map((id) => [
        id,
        columnsOf(layoutOf(query.folder, id)),
      ]),
    );
    const available = [
      ...new Map([...columns.values()].flat().map((column) => [column.key, column])).values(),
    ];
    const limited = available.filter(({ min, max }) => min !== null || max !== null);
    const key =
      [
        available.find((column) => column.key === query.key),
        limited.find(({ unit }) => unit),
        ...limited,
        ...available,
      ].find(Boolean)?.key ?? null;
    const points = rows.reverse().flatMap((row) => {
      const at = columns.get(row.layout)?.findIndex((column) => column.key === key) ?? -1;
      const [column, value] = [columns.get(row.layout)?.[at], valuesIn(row)[at]];
      return column && typeof value === 'number'
        ? { id: row.id, time: row.time, value, min: column.min, max: column.max }
        : [];
    });
    return { available, key, points, ...spreadOf(points) };
  },

  faults({ folder, filter }: Query): { total: number; faults: { fault: string; count: number }[] } {
    const { where, values } = whereOf(filter);
    const [{ total = 0 } = {}] = select<{ total: number }>(
      folder,
      `SELECT count(*) AS total FROM results WHERE ${where}`,
      ...values,
    );
    const sql = `SELECT fault, count(*) AS count FROM results WHERE pass = 0 AND ${where} GROUP BY fault ORDER BY count DESC LIMIT 100`;
    return { total, faults: select(folder, sql, ...values) };
  },

  tally({ folder, filter, origin, slotMs }: Query<{ origin: number; slotMs: number }>): {
    recipeId: string;
    slot: number;
    total: number;
    failed: number;
  }[] {
    const { where, values } = whereOf(filter);
    const sql = `SELECT recipe AS recipeId, CAST((time - ?) / ? AS INTEGER) AS slot, count(*) AS total, sum(pass = 0) AS failed
      FROM results WHERE ${where} GROUP BY slot, recipeId`;
    return select(folder, sql, origin, slotMs, ...values);
  },

  /** Writes the heading. Results that come later are no part of this export. */
  beginCsv({
    folder,
    filter,
    file,
    decimalComma,
  }: Query<{ file: string; decimalComma: boolean }>): {
    keys: string[];
    total: number;
    lastId: number;
  } {
    const { where, values } = whereOf(filter);
    const sql = `SELECT layout, count(*) AS count, max(id) AS last FROM results WHERE ${where} GROUP BY layout`;
    const used = select<{ layout: number; count: number; last: number }>(folder, sql, ...values);
    const keys = [
      ...new Set(
        used.flatMap(({ layout }) => columnsOf(layoutOf(folder, layout)).map(({ key }) => key)),
      ),
    ];
    appendFileSync(file, toCsv([[...HEADINGS, ...keys]], { decimalComma }));
    return {
      keys,
      total: used.reduce((sum, { count }) => sum + count, 0),
      lastId: used.reduce((most, { last }) => Math.max(most, last), 0),
    };
  },

  continueCsv(
    query: Query<{
      file: string;
      decimalComma: boolean;
      keys: string[];
      lastId: number;
      after: string | undefined;
    }>,
  ): { count: number; next: string | null } {
    const rows = page(query, query.after, CSV_ROWS_AT_ONCE, 'ASC');
    const places = new Map<number, number[]>();
    const lines = rows
      .filter(({ id }) => id <= query.lastId)
      .map((row): Cell[] => {
        if (!places.has(row.layout)) {
          const own = columnsOf(layoutOf(query.folder, row.layout)).map(({ key }) => key);
          places.set(
            row.layout,
            query.keys.map((key) => own.indexOf(key)),
          );
        }
        const {
          id,
          time,
          recipeId,
          revision,
          draft,
          inspection,
          pass,
          reason,
          code,
          partId,
          cycleMs,
        } = listed(row);
        const values = valuesIn(row);
        const facts = [
          id,
          time,
          recipeId,
          revision,
          draft ? 'yes' : 'no',
          inspection,
          pass ? 'pass' : 'fail',
          reason,
          code,
          partId,
          cycleMs,
        ];
        return [...facts, ...(places.get(row.layout) ?? []).map((at) => values[at])];
      });
    appendFileSync(query.file, toCsv(lines, { continued: true, decimalComma: query.decimalComma }));
    return {
      count: lines.length,
      next: rows.length === CSV_ROWS_AT_ONCE ? cursorOf(rows.at(-1)) : null,
    };
  },

  close(): void {
    opened?.close();
    opened = undefined;
  },
};
export type ReaderJobs = typeof jobs;

serveJobs(jobs);
