import type Database from 'better-sqlite3';
import type { Trend } from '../../../shared/contract/results.ts';
import type { Query } from '../records.ts';
import { type Column, columnsOf, sourceKeyOf } from './columns.ts';
import { valuesIn } from './layouts.ts';
import { linesOf } from './rows.ts';
import { spreadOf } from './statistics.ts';
import { TermReader } from './terms.ts';

/** The wanted one, or else one that is likely to matter: with limits, and with a unit. */
function choose(available: Column[], wanted: string | undefined): string | null {
  const limited = available.filter(({ min, max }) => min !== null || max !== null);
  const chosen =
    available.find(({ key }) => key === wanted) ??
    available.find(({ key }) => key.endsWith(`/${wanted}`)) ??
    limited.find(({ unit }) => unit) ??
    limited[0] ??
    available[0];
  return chosen?.key ?? null;
}

export function trend(
  database: Database.Database,
  query: Query & { key: string | undefined; limit: number },
): Trend {
  const lines = linesOf(database, query, { order: 'DESC', limit: query.limit });
  const findings = lines.flatMap(({ included }) => included.toReversed());
  const columns = columnsOf(findings, new TermReader(database));
  const byKey = new Map([...columns.values()].flat().map((column) => [column.key, column]));
  const available = [...byKey.values()];
  const key = choose(available, query.key);
  const points = findings.reverse().flatMap((finding) => {
    const own = columns.get(sourceKeyOf(finding)) ?? [];
    const at = own.findIndex((column) => column.key === key);
    const column = own[at];
    const value = column && valuesIn(finding.readings)[at];
    if (!column || typeof value !== 'number') return [];
    return { id: finding.id, time: finding.time, value, min: column.min, max: column.max };
  });
  return { available, key, points, ...spreadOf(points) };
}
