import type { Measurement, Outcome } from '../../shared/contract/inspection.ts';
import type { StepRun } from './run.ts';

export interface MeasuredRun extends StepRun {
  measurements: Measurement[];
}

/**
 * The second of a program's three steps: it puts a tool's values into their units and beside their
 * limits. Listed are those that were measured, and those that have a limit though they were not.
 */
export function measure(run: StepRun, mmPerPixel: number | null): MeasuredRun {
  const { tool, entry } = run.step;
  const [scale, length] = mmPerPixel === null ? [1, 'px'] : [mmPerPixel, 'mm'];
  const units: Record<string, [number, string]> = {
    length: [scale, length],
    area: [scale ** 2, `${length}²`],
  };
  const measurements = Object.entries(tool.measurements).flatMap(
    ([name, { title, unit: kind = '' }]) => {
      const { min = null, max = null } = entry.limits[name] ?? {};
      const [factor, unit] = units[kind] ?? [1, kind];
      const raw = run.output.measurements[name];
      if (raw === undefined && min === null && max === null) return [];
      // It is judged as it is stored.
      const value =
        raw !== undefined && Number.isFinite(raw) ? Math.round(raw * factor * 1e6) / 1e6 : null;
      const pass = value !== null && value >= (min ?? -Infinity) && value <= (max ?? Infinity);
      return { name, title, value, unit, min, max, pass };
    },
  );
  return { ...run, measurements };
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
