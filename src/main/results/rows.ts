import type { Measurement, ToolOutcome } from '../../shared/contract/inspection.ts';
import type { PartResult, ResultFilter, ResultRow } from '../../shared/contract/results.ts';

export type Layout = {
  id: string;
  name: string;
  measurements: Omit<Measurement, 'value' | 'pass'>[];
}[];
export type Readings = [reason: string | null, text: string | null, values: (number | null)[]][];
export type NumberedResult = Omit<PartResult, 'shapes'> & { id: number };

export interface Row extends Omit<ResultRow, 'time' | 'draft' | 'pass' | 'hasImage'> {
  time: number;
  draft: number;
  pass: number;
  hasImage: number;
  layout: number;
  readings: string;
}

export const ROW = `id, time, recipe AS recipeId, revision, draft, device AS deviceId, inspection, pass, cause, reason, fault,
  code, cycle_ms AS cycleMs, part_id AS partId, layout, readings, EXISTS (SELECT 1 FROM images i WHERE i.id = results.id) AS hasImage`;

export function split(tools: ToolOutcome[]): { layout: Layout; readings: Readings } {
  return {
    layout: tools.map(({ id, name, measurements }) => ({
      id,
      name,
      measurements: measurements.map(({ name, title, unit, min, max }) => ({
        name,
        title,
        unit,
        min,
        max,
      })),
    })),
    readings: tools.map(({ reason, text, measurements }) => [
      reason,
      text ?? null,
      measurements.map(({ value }) => value),
    ]),
  };
}

export function toolsOf(layout: Layout, readings: Readings): ToolOutcome[] {
  return layout.map(({ id, name, measurements }, at) => {
    const [reason = null, text = null, values = []] = readings[at] ?? [];
    const measured = measurements.map((kind, place) => {
      const value = values[place] ?? null;
      return {
        ...kind,
        value,
        pass: value !== null && value >= (kind.min ?? -Infinity) && value <= (kind.max ?? Infinity),
      };
    });
    return {
      id,
      name,
      pass: reason === null,
      reason,
      measurements: measured,
      ...(text !== null && { text }),
    };
  });
}

export function listed({ layout: _, readings: __, ...row }: Row): ResultRow {
  return {
    ...row,
    time: new Date(row.time).toISOString(),
    draft: row.draft === 1,
    pass: row.pass === 1,
    hasImage: row.hasImage === 1,
  };
}

export function whereOf({ recipeId, verdict, fault, code, from, to }: ResultFilter): {
  where: string;
  values: unknown[];
} {
  const conditions: [sql: string, value: unknown][] = [
    ['recipe = ?', recipeId],
    ['pass = 0 AND fault = ?', fault],
    ['instr(code, ?)', code || undefined],
    ['time >= ?', from && Date.parse(from)],
    ['time <= ?', to && Date.parse(to)],
  ];
  const given = conditions.filter(([, value]) => value !== undefined);
  // Spelled out, so that the index of the rejects is used.
  const byVerdict = verdict ? `pass = ${Number(verdict === 'pass')}` : '1';
  return {
    where: [byVerdict, ...given.map(([sql]) => sql)].join(' AND '),
    values: given.map(([, value]) => value),
  };
}
