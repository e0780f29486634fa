import type { Area, Point, Shape } from '../../shared/areas.ts';
import type { Measurement, Outcome, ToolOutcome } from '../../shared/contract/inspection.ts';
import { type Figure, ShownFigure } from '../../shared/figures.ts';
import { pixelAreaAt, toPlane } from '../../shared/plane.ts';
import { boxOf, cornersOf, middleOfArea, moved } from '../../shared/poses.ts';
import { parseReference } from '../../shared/references.ts';
import { figureOn, inImage, tracedOn, withTrueCentre } from './on-plane.ts';
import type { Ruler } from './ruler.ts';
import type { StepRun } from './step-run.ts';

export interface MeasuredRun extends StepRun {
  measurements: Measurement[];
  /** What it found, in pixels. */
  figures: ToolOutcome['figures'];
  shapes: Shape[];
  /** It has no millimetres where it looked, as no board was shown there. */
  isBeyondCalibration: boolean;
}

type Calibrated = Extract<Ruler, { by: 'calibration' }>;

/** The place that a tool gives as its measurements `x` and `y`. */
function positionOf({ step, output }: StepRun): Point | undefined {
  const { x, y } = output.measurements;
  const isPosition = ['x', 'y'].every((name) => step.tool.measurements[name]?.unit === 'length');
  return isPosition && x !== undefined && y !== undefined ? { x, y } : undefined;
}

/** Where a measurement with no trace is taken to lie. */
function whereaboutsOf(run: StepRun, { width, height }: Calibrated): Point {
  const region = run.step.entry.region as Area | null | undefined;
  if (!region) return positionOf(run) ?? { x: width / 2, y: height / 2 };
  return positionOf(run) ?? moved(middleOfArea(region), run.site.pose);
}

function calibrated(run: StepRun, name: string, pixels: number, ruler: Calibrated): number {
  const { plane } = ruler;
  const trace = run.output.traces?.[name];
  if (trace?.measures === 'length') return (pixels < 0 ? -1 : 1) * tracedOn(plane, trace);
  if (trace) return tracedOn(plane, trace);
  const unit = run.step.tool.measurements[name]?.unit;
  if (unit !== 'length' && unit !== 'area') return pixels;
  const position = positionOf(run);
  if (position && (name === 'x' || name === 'y')) return toPlane(plane, position)[name];
  const pixelArea = pixelAreaAt(plane, whereaboutsOf(run, ruler));
  return pixels * (unit === 'area' ? pixelArea : Math.sqrt(pixelArea));
}

function converted(run: StepRun, name: string, raw: number, ruler: Ruler): number {
  const { derives, measurements } = run.step.tool;
  if (derives || ruler.by === 'pixels') return raw;
  if (ruler.by === 'calibration') return calibrated(run, name, raw, ruler);
  const unit = measurements[name]?.unit;
  if (unit === 'area') return raw * ruler.mmPerPixel ** 2;
  return unit === 'length' ? raw * ruler.mmPerPixel : raw;
}

/** A measurement in its unit, rounded as it is stored and judged. Null if it has no value. */
export function numberOf(run: StepRun, name: string, ruler: Ruler): number | null {
  const raw = run.output.measurements[name];
  if (raw === undefined || !Number.isFinite(raw)) return null;
  const value = converted(run, name, raw, ruler);
  return Number.isFinite(value) ? Math.round(value * 1e6) / 1e6 : null;
}

/** A figure in the unit of the inspection's lengths. Undefined if the tool has not found it. */
export function figureOf(
  { step, output }: StepRun,
  name: string,
  ruler: Ruler,
): Figure | undefined {
  const found = output.figures?.[name];
  if (!found || step.tool.derives || ruler.by === 'pixels') return found;
  return ShownFigure.safeParse(figureOn(ruler.plane, found)).data;
}

/** Listed are those that were measured, and those that have a limit though they were not. */
function measurementsOf(run: StepRun, ruler: Ruler): Measurement[] {
  const { tool, entry } = run.step;
  const length = ruler.by === 'pixels' ? 'px' : 'mm';
  const units: Record<string, string> = { length, area: `${length}²` };
  return Object.entries(tool.measurements).flatMap(([name, { title, unit: kind = '' }]) => {
    const { min = null, max = null } = entry.limits[name] ?? {};
    if (run.output.measurements[name] === undefined && min === null && max === null) return [];
    const value = numberOf(run, name, ruler);
    const pass = value !== null && value >= (min ?? -Infinity) && value <= (max ?? Infinity);
    return { name, title, value, unit: units[kind] ?? kind, min, max, pass };
  });
}

function isBeyond(run: StepRun, measurements: Measurement[], { plane }: Calibrated): boolean {
  const { step, site, output } = run;
  if (step.tool.derives || run.mishap) return false;
  const isLost = ({ name, value }: Measurement): boolean =>
    value === null && Number.isFinite(output.measurements[name]);
  if (measurements.some(isLost)) return true;
  // A gauge fits its edge on the plane, and finds none where there is no plane.
  const region = step.entry.region as Area | null | undefined;
  const hasValues =
    output.failure === undefined && measurements.every(({ value }) => value !== null);
  if (step.tool.job !== 'measure' || !region || hasValues) return false;
  const corners = cornersOf(boxOf(region)).map((corner) => moved(corner, site.pose));
  return corners.some((corner) => Number.isNaN(toPlane(plane, corner).x));
}

const isDrawable = (shape: Shape): boolean =>
  (shape.kind === 'path' ? shape.points : [shape]).every(({ x, y }) => Number.isFinite(x + y));

function figureInPixels({ step }: StepRun, figure: Figure, ruler: Ruler): Figure {
  if (ruler.by === 'pixels') return figure;
  if (step.tool.derives) return inImage(ruler.plane, figure);
  return ruler.by === 'calibration' ? withTrueCentre(ruler.plane, figure) : figure;
}

/** The second of a program's three steps: it puts a tool's values into their units and beside their limits. */
export function measure(run: StepRun, ruler: Ruler): MeasuredRun {
  const { figures, shapes = [] } = run.output;
  const plane = run.step.tool.derives && ruler.by !== 'pixels' ? ruler.plane : undefined;
  const shown = Object.entries(figures ?? {}).flatMap(([name, figure]) => {
    const { data } = ShownFigure.safeParse(figure && figureInPixels(run, figure, ruler));
    return data ? [[name, data] as const] : [];
  });
  const measurements = measurementsOf(run, ruler);
  const inPixels = plane ? shapes.map((shape) => inImage(plane, shape)) : shapes;
  return {
    ...run,
    measurements,
    isBeyondCalibration: ruler.by === 'calibration' && isBeyond(run, measurements, ruler),
    figures: shown.length > 0 ? Object.fromEntries(shown) : undefined,
    // A point far outside the image may have no pixel, where the lens distorts.
    shapes: ruler.by === 'calibration' ? inPixels.filter(isDrawable) : inPixels,
  };
}

/** Places with one number are found by it. Those with several, as pockets on packs have, are counted through. */
function valueAtPlace(tool: ToolOutcome, place: number | undefined, name: string): number | null {
  const { places, measurements } = tool;
  if (place === undefined || (place === 1 && !places)) {
    const listed = measurements.find((measured) => measured.name === name);
    const [first = {}] = tool.instances ?? [];
    return listed ? listed.value : Object.hasOwn(first, name) ? (first[name] ?? null) : null;
  }
  const found = places?.find(({ at }, index) => (at.length === 1 ? at[0] : index + 1) === place);
  return found && Object.hasOwn(found.values, name) ? (found.values[name] ?? null) : null;
}

/** Each of `chosen` is a reference to a measurement. One that is missing keeps its place. */
export function outputsOf({ tools }: Outcome, chosen: string[]): (number | null)[] {
  return chosen.map((text) => {
    const reference = parseReference(text);
    const tool = tools.find(({ id }) => id === reference?.toolId);
    return reference && tool ? valueAtPlace(tool, reference.place, reference.output) : null;
  });
}
