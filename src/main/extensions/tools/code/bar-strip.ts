import type { Point } from '../../../sdk-worker.ts';
import { type Grey, sampleAt } from '../pixels/grey.ts';
import type { Box } from './picture.ts';

/** A place in the image where there seem to be bars. */
export interface Lead {
  middle: Point;
  /** A unit vector across the bars. */
  across: Point;
  /** In pixels across the bars, as far as is known. */
  length: number;
  isLightOnDark: boolean;
}

/** Pixels from one sample of a profile to the next. */
export const STEP = 2 / 3;
/** Pixels from one line to the next in following the bars. A longer step would jump the gap to another code. */
const STEP_ALONG = 2;
const MOST_LINES_A_BAND = 6;

/**
 * The image around a lead, turned so that the bars stand upright. A place in it is `u` pixels across
 * the bars and `v` along them from the lead's middle.
 */
export class Strip {
  readonly #grey: Grey;
  readonly #view: Box;
  readonly #lead: Lead;
  /** Where the bars end, as `v`. */
  readonly top: number;
  readonly bottom: number;
  /** Between the bars and the spaces. */
  readonly contrast: number;

  /** Nothing outside `view` is looked at. */
  constructor(grey: Grey, view: Box, lead: Lead) {
    this.#grey = grey;
    this.#view = view;
    this.#lead = lead;
    const levels = this.#sectionAt(0).sort();
    const tail = levels.length >> 4;
    this.contrast = levels.at(-1 - tail)! - levels[tail]!;
    this.top = this.#endOfBars(-1);
    this.bottom = this.#endOfBars(1);
  }

  /** The same place with bars and spaces exchanged. */
  negative(): Strip {
    const isLightOnDark = !this.#lead.isLightOnDark;
    return new Strip(this.#grey, this.#view, { ...this.#lead, isLightOnDark });
  }

  pointAt(u: number, v: number): Point {
    const { middle, across } = this.#lead;
    return { x: middle.x + u * across.x - v * across.y, y: middle.y + u * across.y + v * across.x };
  }

  uOf({ x, y }: Point): number {
    const { middle, across } = this.#lead;
    return (x - middle.x) * across.x + (y - middle.y) * across.y;
  }

  /** The mean of the lines in a band, through the whole view, with the bars dark. `start` is its first `u`. */
  profileAt(v: number, thickness: number): { start: number; profile: Float32Array } {
    const [start, end] = this.#reachAt(v);
    const profile = new Float32Array(Math.max(0, Math.floor((end - start) / STEP)));
    const lines = Math.min(MOST_LINES_A_BAND, Math.ceil(thickness));
    for (let line = 0; line < lines; line++) {
      const offset = ((line + 0.5) / lines - 0.5) * thickness;
      this.#addLine(profile, this.pointAt(start, v + offset), STEP, 1 / lines);
    }
    return { start, profile };
  }

  #addLine(sums: Float32Array, from: Point, step: number, weight: number): void {
    const { across, isLightOnDark } = this.#lead;
    const [dx, dy] = [step * across.x, step * across.y];
    const factor = isLightOnDark ? -weight : weight;
    for (let at = 0; at < sums.length; at++)
      sums[at]! += factor * sampleAt(this.#grey, from.x + at * dx, from.y + at * dy);
  }

  /** The `u` at which a line enters the view, and at which it leaves. */
  #reachAt(v: number): [number, number] {
    const { x, y, width, height } = this.#view;
    const { across } = this.#lead;
    const origin = this.pointAt(0, v);
    const within = (from: number, size: number, slope: number): number[] =>
      [from, from + size].map((side) => side / (slope || 1e-9)).sort((a, b) => a - b);
    const [left, right] = within(x - origin.x, width, across.x);
    const [upper, lower] = within(y - origin.y, height, across.y);
    return [Math.max(left!, upper!), Math.min(right!, lower!)];
  }

  /** A few samples of the lead's own bars, less their mean. */
  #sectionAt(v: number): Float32Array {
    const { length } = this.#lead;
    const section = new Float32Array(96);
    this.#addLine(section, this.pointAt(-length / 2, v), length / section.length, 1);
    const mean = section.reduce((sum, level) => sum + level) / section.length;
    for (let at = 0; at < section.length; at++) section[at]! -= mean;
    return section;
  }

  /** Follows the bars for as long as each line is like the one before. */
  #endOfBars(side: 1 | -1): number {
    const step = side * STEP_ALONG;
    let before = this.#sectionAt(0);
    const least = product(before, before) / 3;
    for (let v = step; ; v += step) {
      const [start, end] = this.#reachAt(v);
      if (start > 0 || end < 0) return v - step;
      const section = this.#sectionAt(v);
      if (product(before, section) <= least) return v - step;
      before = section;
    }
  }
}

function product(one: Float32Array, other: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < one.length; at++) sum += one[at]! * other[at]!;
  return sum;
}
