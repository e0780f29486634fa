import type Database from 'better-sqlite3';
import type { Cause } from '../../../shared/contract/inspection.ts';
import type { ResultRow, StoredResult } from '../../../shared/contract/results.ts';
import { textsOf } from '../../../shared/part-texts.ts';
import type { Query } from '../records.ts';
import { column, LIST, sql } from './database.ts';
import { selectionOf } from './filter.ts';
import { toolsIn } from './layouts.ts';
import { TermReader } from './terms.ts';

export interface FindingRow {
  id: number;
  part: number;
  time: number;
  batchId: number;
  batch: string | null;
  recipe: number;
  revision: number;
  draft: number;
  deviceId: string;
  inspection: string;
  pass: number;
  cause: Cause | null;
  reason: string | null;
  fault: number | null;
  code: string | null;
  cycleMs: number;
  partId: number | null;
  sentText: string | null;
  layout: number;
  readings: string;
  hasImage: number;
}

/** One line of a list or an export. */
export interface Line {
  /** The part's decisive finding, or that of the inspection that the filter names. */
  shown: FindingRow;
  /** Those whose measurements and codes are on the line. */
  included: FindingRow[];
  all: FindingRow[];
}

export interface Page {
  order: 'ASC' | 'DESC';
  /** Both are excluded. */
  afterId?: number | undefined;
  beforeId?: number | undefined;
  limit: number;
}

function findingsOf(database: Database.Database, parts: number[]): Map<number, FindingRow[]> {
  const rows = sql<FindingRow>(
    database,
    `SELECT id, part, time, batch AS batchId, recipe, revision, draft, device AS deviceId, inspection,
       pass, cause, reason, fault, code, cycle_ms AS cycleMs, plc_id AS partId, layout, readings,
       (SELECT name FROM batches WHERE id = f.batch) AS batch,
       (SELECT sent FROM texts WHERE id = f.id) AS sentText,
       EXISTS (SELECT 1 FROM images WHERE id = f.id) AS hasImage
     FROM findings f WHERE part IN ${LIST} ORDER BY part, id`,
  ).all(JSON.stringify(parts));
  return Map.groupBy(rows, ({ part }) => part);
}

/** In the order in which the parts came, whatever the clock said. */
export function linesOf(database: Database.Database, query: Query, page: Page): Line[] {
  const { from, where, values, subject } = selectionOf(query, { inOrder: true });
  const selected = sql<{ part: number; id: number }>(
    database,
    `SELECT p.id AS part, ${subject}.id FROM ${from} WHERE ${where} AND p.id > ? AND p.id < ?
     ORDER BY p.id ${page.order} LIMIT ?`,
  ).all(...values, page.afterId ?? 0, page.beforeId ?? Number.MAX_SAFE_INTEGER, page.limit);
  const findings = findingsOf(
    database,
    selected.map(({ part }) => part),
  );
  return selected.flatMap(({ part, id }) => {
    const all = findings.get(part) ?? [];
    const shown = all.find((finding) => finding.id === id);
    return shown ? { shown, included: subject === 'p' ? all : [shown], all } : [];
  });
}

export function rowOf(
  { shown, included, all }: Line,
  terms: TermReader,
  recipeIds: Query['recipeIds'],
): ResultRow {
  const reasonPhrase = shown.reason === null ? undefined : terms.unpack(JSON.parse(shown.reason));
  const faultPhrase = shown.fault === null ? undefined : terms.fault(shown.fault);
  return {
    id: shown.id,
    time: new Date(shown.time).toISOString(),
    recipeId: recipeIds.get(shown.recipe) ?? '',
    revision: shown.revision,
    draft: shown.draft === 1,
    deviceId: shown.deviceId,
    inspection: shown.inspection,
    pass: shown.pass === 1,
    cause: shown.cause,
    reason: reasonPhrase?.text ?? null,
    fault: faultPhrase?.text ?? null,
    ...(reasonPhrase && { reasonPhrase }),
    ...(faultPhrase && { faultPhrase }),
    code: shown.code ?? included.find(({ code }) => code !== null)?.code ?? null,
    cycleMs: shown.cycleMs,
    partId: shown.partId,
    ...(shown.sentText !== null && { sentText: shown.sentText }),
    hasImage: shown.hasImage === 1,
    batchId: shown.batchId,
    batch: shown.batch,
    inspections: all.map(({ id, deviceId, inspection, pass }) => ({
      id,
      deviceId,
      inspection,
      pass: pass === 1,
    })),
  };
}

/** `before` is a time and a part's id, as in `next`. With the id 0 the time alone counts. */
export function list(
  database: Database.Database,
  { before, limit, ...query }: Query & { before: string | undefined; limit: number },
): { results: ResultRow[]; next: string | null } {
  const [time, beforeId] = before?.split('-').map(Number) ?? [];
  if (time !== undefined && !beforeId) {
    const latest = Math.min(time - 1, query.filter.to ? Date.parse(query.filter.to) : 8e15);
    query.filter = { ...query.filter, to: new Date(latest).toISOString() };
  }
  const page: Page = { order: 'DESC', beforeId: beforeId || undefined, limit: limit + 1 };
  const lines = linesOf(database, query, page);
  const last = lines.length > limit ? lines[limit - 1]?.shown : undefined;
  const terms = new TermReader(database);
  return {
    results: lines.slice(0, limit).map((line) => ({
      ...rowOf(line, terms, query.recipeIds),
      texts: line.included.flatMap((finding) => textsOf(toolsIn(finding, terms))),
    })),
    next: last ? `${last.time}-${last.part}` : null,
  };
}

export function get(
  database: Database.Database,
  { id, recipeIds }: Pick<Query, 'recipeIds'> & { id: number },
): StoredResult | undefined {
  const parts = column(database, 'SELECT part FROM findings WHERE id = ?', id);
  const [all = []] = findingsOf(database, parts).values();
  const shown = all.find((finding) => finding.id === id);
  if (!shown) return undefined;
  const terms = new TermReader(database);
  const tools = toolsIn(shown, terms);
  const [shapes = '[]'] = column<string>(database, 'SELECT shapes FROM images WHERE id = ?', id);
  return {
    ...rowOf({ shown, included: [shown], all }, terms, recipeIds),
    texts: textsOf(tools),
    tools,
    shapes: JSON.parse(shapes),
  };
}
