/** Valid values are `min + n * step`. */
export interface Range {
  min?: number;
  max?: number;
  step?: number;
}

export interface Scale extends Range {
  min: number;
  max: number;
  log: boolean;
}

/** Drops the noise of binary fractions, such as the end of 0.30000000000000004. */
const tidy = (value: number): number => Number(value.toPrecision(14));

/** In steps: a maximum that noise has put this little below a step counts as on it. */
const STEP_TOLERANCE = 1e-6;

export function isWithin(value: number, { min = -Infinity, max = Infinity }: Range): boolean {
  return value >= min && value <= max;
}

/** The nearest valid value. */
export function snap(value: number, { min, max = Infinity, step }: Range): number {
  const held = Math.min(Math.max(value, min ?? -Infinity), max);
  if (!step) return held;
  const base = min ?? 0;
  const most = Math.floor((max - base) / step + STEP_TOLERANCE);
  const snapped = base + Math.min(Math.round((held - base) / step), most) * step;
  // Rounded by places, since a sum near zero keeps the noise of its larger terms.
  const places = Math.min(100, Math.max(0, 6 - Math.floor(Math.log10(step))));
  return Math.min(Math.max(tidy(Number(snapped.toFixed(places))), min ?? -Infinity), max);
}

/** Null if the range has no two ends for a slider to run between. */
export function scaleOf({ min, max, step }: Range, log: boolean): Scale | null {
  if (min === undefined || max === undefined) return null;
  return { min, max, step, log: log && min > 0 };
}

/** From 0 to 1. */
export function positionOf(value: number, { min, max, log }: Scale): number {
  if (value <= min || max <= min) return 0;
  const position = log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  return Math.min(position, 1);
}

/** A power of ten that divides the scale into 100 to 1,000 parts. */
function grainOf({ min, max }: Scale): number {
  return max > min ? 10 ** (Math.floor(Math.log10(max - min)) - 2) : 1;
}

/** Rounded to as many digits as a finger can mean. */
export function valueAtPosition(position: number, scale: Scale): number {
  const { min, max, log } = scale;
  if (position <= 0 || position >= 1) return snap(position <= 0 ? min : max, scale);
  if (log) return snap(Number((min * (max / min) ** position).toPrecision(3)), scale);
  const grain = grainOf(scale);
  return snap(tidy(Math.round((min + position * (max - min)) / grain) * grain), scale);
}

const LOG_NUDGE = 1.05;

/** The next value up or down, by a notch that shows in the image. */
export function nudge(value: number, direction: 1 | -1, scale: Scale): number {
  const coarse = scale.log
    ? Number((value * LOG_NUDGE ** direction).toPrecision(3))
    : tidy(value + direction * grainOf(scale));
  const notch = Math.max(Math.abs(coarse - value), scale.step ?? 0);
  return snap(tidy(value + direction * notch), scale);
}
