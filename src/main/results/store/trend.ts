import type Database from 'better-sqlite3';
import type { Trend } from '../../../shared/contract/results.ts';
import type { Query } from '../records.ts';
import { type Column, columnsOf, sourceKeyOf } from './columns.ts';
import { measurementsIn, valuesIn } from './layouts.ts';
import { type FindingRow, linesOf } from './rows.ts';
import { spreadOf } from './statistics.ts';
import { TermReader } from './terms.ts';

/** One measurement of one inspection of one recipe. Only its values make one spread. */
interface Series extends Column {
  recipeId: string;
}

const fullKeyOf = ({ recipeId, key }: Series): string => `${recipeId}/${key}`;

/** The wanted one, or else one that is likely to matter: with limits, and with a unit. */
function choose(all: Series[], wanted: string | undefined): Series | undefined {
  const limited = all.filter(({ min, max }) => min !== null || max !== null);
  return (
    all.find(({ key }) => key === wanted) ??
    all.find((series) => fullKeyOf(series) === wanted) ??
    all.find(({ key }) => key.endsWith(`/${wanted}`)) ??
    limited.find(({ unit }) => unit) ??
    limited[0] ??
    all[0]
  );
}

export function trend(
  database: Database.Database,
  query: Query & { key: string | undefined; limit: number },
): Trend {
  const lines = linesOf(database, query, { order: 'DESC', limit: query.limit });
  const findings = lines.flatMap(({ included }) => included.toReversed());
  const columns = columnsOf(findings, new TermReader(database), measurementsIn);
  const recipeIdOf = ({ recipe }: FindingRow): string =>
    query.recipeIds.get(recipe) ?? String(recipe);

  const sources = new Map(findings.map((finding) => [sourceKeyOf(finding), recipeIdOf(finding)]));
  const measured = [...sources].flatMap(([source, recipeId]) =>
    (columns.get(source) ?? []).map((column) => ({ ...column, recipeId })),
  );
  const all = [...new Map(measured.map((series) => [fullKeyOf(series), series])).values()];
  const namesakes = Map.groupBy(all, ({ key }) => key);
  const keyOf = (series: Series): string =>
    namesakes.get(series.key)?.length === 1 ? series.key : fullKeyOf(series);

  const chosen = choose(all, query.key);
  const ofRecipe = findings.filter((finding) => recipeIdOf(finding) === chosen?.recipeId);
  const points = ofRecipe.reverse().flatMap((finding) => {
    const own = columns.get(sourceKeyOf(finding)) ?? [];
    const at = own.findIndex((column) => column.key === chosen?.key);
    const column = own[at];
    const value = column && valuesIn(finding.readings)[at];
    if (!column || typeof value !== 'number') return [];
    return { id: finding.id, time: finding.time, value, min: column.min, max: column.max };
  });
  return {
    available: all.map((series) => ({ ...series, key: keyOf(series) })),
    key: chosen ? keyOf(chosen) : null,
    points,
    ...spreadOf(points),
  };
}
