import { type Area, areaIn, type Shape } from '../../shared/areas.ts';
import { outlineOf } from '../../shared/poses.ts';
import type { MeasuredRun } from './measure.ts';
import { shownFieldsOf } from './shown-fields.ts';

/** Where the tool looked. The region of one that locates is its pattern, which it draws where it finds it. */
function areasOf({ step, site }: MeasuredRun): Area[] {
  const { tool, entry } = step;
  if (tool.locates) {
    const last = site.choices.at(-1);
    const isDrawnAlready = last?.owner.entry === entry && last.number > 1;
    const search = isDrawnAlready ? undefined : areaIn(entry.search);
    return search ? [search] : [];
  }
  const region = entry.region as Area | null | undefined;
  const excludes = shownFieldsOf(step).some(([key]) => key === 'exclude');
  const leftOut = excludes && Array.isArray(entry.exclude) ? entry.exclude : [];
  return [...(region ? [region] : []), ...leftOut.flatMap((area) => areaIn(area) ?? [])];
}

/** The tool's region, and what it found there. A part or a place that it numbers has its number. */
export function drawingOf(run: MeasuredRun, hasFailed: boolean): Shape[] {
  const { step, site } = run;
  const outlines = areasOf(run)
    .flatMap((area) => outlineOf(area, site.pose))
    .map((shape): Shape => ({ ...shape, region: true }));
  const shapes = step.tool.locates ? [...run.shapes, ...outlines] : [...outlines, ...run.shapes];
  const own = site.choices.find(({ owner }) => owner === step);
  return shapes.map((shape, at) => ({
    ...shape,
    ...(own && at === 0 && { label: String(own.number) }),
    // A tool may say which of its shapes are not to blame.
    ...(hasFailed && { failed: shape.failed ?? true }),
  }));
}
