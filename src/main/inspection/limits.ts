import type { Measurement, Outcome } from '../../shared/contract/inspection.ts';
import type { InspectionTool } from './contract.ts';
import type { ToolEntry } from './params.ts';

/** Those that were measured, and those that have a limit though they were not. */
export function measurementsOf(
  tool: InspectionTool,
  { limits }: ToolEntry,
  values: Record<string, number>,
  mmPerPixel: number | null,
): Measurement[] {
  const [scale, length] = mmPerPixel === null ? [1, 'px'] : [mmPerPixel, 'mm'];
  const units: Record<string, [number, string]> = {
    length: [scale, length],
    area: [scale ** 2, `${length}²`],
  };
  return Object.entries(tool.measurements).flatMap(([name, { title, unit: kind = '' }]) => {
    const { min = null, max = null } = limits[name] ?? {};
    const [factor, unit] = units[kind] ?? [1, kind];
    const raw = values[name];
    if (raw === undefined && min === null && max === null) return [];
    // It is judged as it is stored.
    const value =
      raw !== undefined && Number.isFinite(raw) ? Math.round(raw * factor * 1e6) / 1e6 : null;
    const pass = value !== null && value >= (min ?? -Infinity) && value <= (max ?? Infinity);
    return { name, title, value, unit, min, max, pass };
  });
}

/** With as many decimals as it takes to tell the value from its limit. */
export function explain(
  tool: string,
  { title, value, unit, min, max }: Measurement,
): { reason: string; fault: string } {
  const what = `${tool} ${title.charAt(0).toLowerCase()}${title.slice(1)}`;
  if (value === null) return { reason: `${what} not measured`, fault: `${what} not measured` };
  const low = value < (min ?? -Infinity);
  const limit = (low ? min : max) ?? 0;
  let decimals = Number.isInteger(value) && Number.isInteger(limit) ? 0 : 2;
  while (decimals < 6 && value.toFixed(decimals) === limit.toFixed(decimals)) decimals++;
  const reason = `${what} ${value.toFixed(decimals)}${unit && ` ${unit}`}, limit ${limit.toFixed(decimals)}`;
  return { reason, fault: `${what} too ${low ? 'low' : 'high'}` };
}

/** Each of `chosen` is a tool's id, a dot and a measurement's name. One that is missing keeps its place. */
export function outputsOf({ tools }: Outcome, chosen: string[]): (number | null)[] {
  return chosen.map((key) => {
    const [toolId, name] = key.split('.');
    return (
      tools.find(({ id }) => id === toolId)?.measurements.find((measured) => measured.name === name)
        ?.value ?? null
    );
  });
}
