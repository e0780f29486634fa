import type { Point } from '../../../sdk-worker.ts';
import type { Grey } from '../pixels/grey.ts';
import { type Match, reachOf, turnOf } from './pattern-fit.ts';
import { scannerOf } from './pattern-scan.ts';

/** The values within `range` either way of `middle`. */
export interface Span {
  middle: number;
  range: number;
}

/** How a part may lie. Angles are in radians, and sizes are factors of the taught one. */
export interface Leeway {
  angles: Span;
  sizes: Span;
}

/** In pixels: how far the pattern's farthest point moves from one try to the next. */
const ANGLE_STEP = 1.2;
const SIZE_STEP = 1.6;
/** Less than a step, since a fit with near parallel edges often stays at the size that it starts from. */
const SIZES_APART = 0.7;
/** Of the last kept score. A better match may displace several, so the last can still fall a little. */
const KEPT_SHARE = 0.9;

/** The best first, and none that is within `apart` pixels of a better one of its size, in place and angle. */
export function distinct(matches: Match[], reach: number, apart: number, most = Infinity): Match[] {
  const kept: Match[] = [];
  const cells = new Map<number, Match[]>();
  const cellOf = (x: number, y: number): number =>
    Math.floor(y / (2 * apart)) * 2 ** 15 + Math.floor(x / (2 * apart));
  for (const match of matches.sort((a, b) => b.score - a.score)) {
    const { x, y, angle, scale } = match;
    const isNear = (other: Match): boolean =>
      (other.x - x) ** 2 + (other.y - y) ** 2 <= apart ** 2 &&
      Math.abs(other.scale - scale) * reach <= SIZES_APART &&
      Math.abs(turnOf(other.angle - angle)) * reach <= apart;
    if (cells.get(cellOf(x, y))?.some(isNear)) continue;
    if (kept.push(match) === most) break;
    // It is entered in each of the four cells in which a later one can be near it.
    for (const dx of [-apart, apart]) {
      for (const dy of [-apart, apart]) {
        const cell = cellOf(x + dx, y + dy);
        cells.set(cell, [...(cells.get(cell) ?? []), match]);
      }
    }
  }
  return kept;
}

function stepsThrough({ middle, range }: Span, longest: number): number[] {
  const steps = Math.ceil(range / longest);
  if (steps === 0) return [middle];
  return Array.from({ length: 2 * steps + 1 }, (_, at) => middle + (range * (at - steps)) / steps);
}

export interface Sieve {
  leastScore: number;
  /** Whether to keep only one match of each way of fitting. Otherwise the best have their runners-up beside them. */
  isSparse: boolean;
  most: number;
  admits(middle: Point): boolean;
}

/** Tries every place, angle and size. The best come first. */
export function candidatesIn(
  grey: Grey,
  points: Float32Array,
  { angles, sizes }: Leeway,
  { leastScore, isSparse, most, admits }: Sieve,
): Match[] {
  const reach = reachOf(points);
  const apart = isSparse ? 2.5 : 1.5;
  const farthest = reach * (sizes.middle + sizes.range);
  const matchesAt = scannerOf(grey, points, farthest, isSparse);
  // The outermost sizes need no try of their own while they are within half a step of one.
  const inner = { ...sizes, range: Math.max(0, sizes.range - SIZE_STEP / reach / 2) };
  let matches: Match[] = [];
  let least = leastScore;
  for (const scale of stepsThrough(inner, SIZE_STEP / reach)) {
    for (const angle of stepsThrough(angles, ANGLE_STEP / (reach * scale))) {
      for (const match of matchesAt(angle, scale, least)) if (admits(match)) matches.push(match);
      if (matches.length < 4 * most) continue;
      matches = distinct(matches, reach, apart, most);
      // Once there are enough, the scan can give up sooner on what would not be among them.
      if (matches.length === most) least = Math.max(least, KEPT_SHARE * matches.at(-1)!.score);
    }
  }
  return distinct(matches, reach, apart, most);
}
