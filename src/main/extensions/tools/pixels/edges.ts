import type { Point } from '../../../sdk-worker.ts';
import { type Grey, sampleAt } from './grey.ts';

export interface Edge {
  /** From the line's start, in pixels. */
  at: number;
  /** In grey levels, and positive from dark to light. */
  contrast: number;
  /** In pixels: the deviation of the Gaussian that would make a sharp step look so. */
  blur: number;
}

/** Samples lie half a pixel apart. */
const STEP = 0.5;
/** In pixels: the deviation of the Gaussian whose slope finds the edges. */
export const SMOOTHING = 1.2;

/** The weights of the samples on either side, such that a sharp step gives its own height. */
function slopeOf(smoothing: number): number[] {
  const reach = Math.round((8 * smoothing) / SMOOTHING);
  const bell = Array.from(
    { length: reach + 1 },
    (_, k) => k * Math.exp(-((k * STEP) ** 2) / (2 * smoothing ** 2)),
  );
  const total = bell.reduce((sum, weight) => sum + weight);
  return bell.map((weight) => weight / total);
}

const USUAL_SLOPE = slopeOf(SMOOTHING);

/** From the slopes beside a peak, as shares of it. The peak is a bell, widened by the smoothing. */
function blurOf(before: number, after: number, smoothing: number): number {
  const variance = -(STEP ** 2) / Math.log(before * after) - smoothing ** 2;
  return variance > 0 ? Math.sqrt(variance) : 0;
}

/** The offset of a peak from the middle one of three samples. */
export function peakOffset(before: number, peak: number, after: number): number {
  return (before - after) / (2 * (before - 2 * peak + after));
}

/** The edges that a line crosses, in order. It is averaged over `width` pixels sideways. */
export function edgesAlong(
  grey: Grey,
  from: Point,
  to: Point,
  width: number,
  leastContrast: number,
  smoothing = SMOOTHING,
): Edge[] {
  const slope = smoothing === SMOOTHING ? USUAL_SLOPE : slopeOf(smoothing);
  const reach = slope.length - 1;
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const count = Math.floor(length / STEP) + 1;
  const profile = new Float64Array(count + 2 * reach + 2);
  for (let at = 0; at < profile.length; at++) {
    const along = (at - reach - 1) * STEP;
    let sum = 0;
    for (let side = (1 - width) / 2; side < width / 2; side++) {
      sum += sampleAt(grey, from.x + along * dx - side * dy, from.y + along * dy + side * dx);
    }
    profile[at] = sum / width / grey.level;
  }
  const slopes = new Float64Array(count + 2);
  for (let at = 0; at < slopes.length; at++) {
    for (let k = 1; k <= reach; k++)
      slopes[at]! += slope[k]! * (profile[at + reach + k]! - profile[at + reach - k]!);
  }
  const edges: Edge[] = [];
  for (let at = 1; at <= count; at++) {
    const contrast = slopes[at]!;
    const [before, peak, after] = [slopes[at - 1]! / contrast, 1, slopes[at + 1]! / contrast];
    if (Math.abs(contrast) < leastContrast || before >= peak || after > peak) continue;
    edges.push({
      at: (at - 1 + peakOffset(before, peak, after)) * STEP,
      contrast,
      blur: blurOf(before, after, smoothing),
    });
  }
  return edges;
}

/** Solves three equations, given as rows of three factors and a sum. */
export function solve([a, b, c, p, d, e, f, q, g, h, i, r]: ArrayLike<number> & Iterable<number>): [
  number,
  number,
  number,
] {
  const determinant = (...m: (number | undefined)[]): number =>
    m[0]! * (m[4]! * m[8]! - m[5]! * m[7]!) -
    m[1]! * (m[3]! * m[8]! - m[5]! * m[6]!) +
    m[2]! * (m[3]! * m[7]! - m[4]! * m[6]!);
  const whole = determinant(a, b, c, d, e, f, g, h, i);
  return [
    determinant(p, b, c, q, e, f, r, h, i) / whole,
    determinant(a, p, c, d, q, f, g, r, i) / whole,
    determinant(a, b, p, d, e, q, g, h, r) / whole,
  ];
}

/** Adds one observation, `u·first + v·second + w·third = sum`, to the equations of a least-squares fit. */
export function observe(
  rows: Float64Array,
  u: number,
  v: number,
  w: number,
  sum: number,
  weight = 1,
): void {
  for (let at = 0; at < 12; at += 4) {
    const factor = weight * (at === 0 ? u : at === 4 ? v : w);
    rows[at]! += factor * u;
    rows[at + 1]! += factor * v;
    rows[at + 2]! += factor * w;
    rows[at + 3]! += factor * sum;
  }
}
