import type { Pose } from '../../../sdk-worker.ts';
import { observe, peakOffset, solve } from '../pixels/edges.ts';
import { type Grey, sampleAt } from '../pixels/grey.ts';

/** Where the pattern's middle is, in one level's pixels, and how the pattern is turned and sized about it. */
export type Placing = Pose & { scale: number };
/** With how well the pattern fits there, from 0 to 1. */
export type Match = Placing & { score: number };

/** In grey levels. A weaker gradient is noise, whatever its direction. */
export const NOISE = 4;
const REACH = 2;
const profile = new Float64Array(2 * REACH + 5);

/** As `sampleAt`, for a place at least half a pixel inside the image. Most of a search's time is spent here. */
function sampleInside(data: Grey['data'], width: number, x: number, y: number): number {
  const u = x - 0.5;
  const v = y - 0.5;
  const left = u | 0;
  const top = v | 0;
  const at = top * width + left;
  const upper = data[at]! + (u - left) * (data[at + 1]! - data[at]!);
  const lower = data[at + width]! + (u - left) * (data[at + width + 1]! - data[at + width]!);
  return upper + (v - top) * (lower - upper);
}

const isWithin = ({ width, height }: Grey, x: number, y: number, margin: number): boolean =>
  x >= margin && y >= margin && x <= width - margin && y <= height - margin;

function sampleProfile(grey: Grey, x: number, y: number, nx: number, ny: number): void {
  const { data, width } = grey;
  const half = REACH + 2;
  if (isWithin(grey, x, y, half + 1)) {
    for (let step = -half; step <= half; step++)
      profile[step + half] = sampleInside(data, width, x + step * nx, y + step * ny);
  } else {
    for (let step = -half; step <= half; step++)
      profile[step + half] = sampleAt(grey, x + step * nx, y + step * ny);
  }
}

/** How far along the normal the edge is, or NaN if there is none. Near, strong and dark to light count most. */
export function nearestEdge(grey: Grey, x: number, y: number, nx: number, ny: number): number {
  sampleProfile(grey, x, y, nx, ny);
  let best = Number.NaN;
  let strongest = 0;
  for (let at = 2; at < profile.length - 2; at++) {
    const before = profile[at]! - profile[at - 2]!;
    const slope = profile[at + 1]! - profile[at - 1]!;
    const after = profile[at + 2]! - profile[at]!;
    if (Math.abs(slope) <= NOISE * grey.level || before / slope >= 1 || after / slope > 1) continue;
    const off = at - REACH - 2 + peakOffset(before, slope, after);
    const claim = (slope > 0 ? slope : -slope / 2) / (1 + off * off);
    if (claim <= strongest) continue;
    strongest = claim;
    best = off;
  }
  return best;
}

/** What a fit may change beside the place, and how often it looks for the edges anew. */
export interface Freedom {
  rounds: number;
  turns: boolean;
  grows: boolean;
}

/** Keeps a round or straight pattern from turning or growing where its edges do not tell. */
const STIFFNESS = 100;

/** Moves the pattern so that its points come to lie on the image's edges, by least squares. */
export function fitted(
  grey: Grey,
  points: Float32Array,
  from: Placing,
  { rounds, turns, grows }: Freedom,
): Placing {
  let { x, y, angle, scale } = from;
  for (let round = 0; round < rounds; round++) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    // The ones keep a straight pattern from sliding along itself.
    const rows = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, STIFFNESS, 0);
    const growthRow = Float64Array.of(0, 0, 0, STIFFNESS, 0);
    const doubt = round === 0 ? 2 : 0.7;
    for (let at = 0; at < points.length; at += 4) {
      const px = scale * (points[at]! * cos - points[at + 1]! * sin);
      const py = scale * (points[at]! * sin + points[at + 1]! * cos);
      const nx = points[at + 2]! * cos - points[at + 3]! * sin;
      const ny = points[at + 2]! * sin + points[at + 3]! * cos;
      const off = nearestEdge(grey, x + px, y + py, nx, ny);
      if (Number.isNaN(off)) continue;
      const lever = turns ? px * ny - py * nx : 0;
      const weight = 1 / (1 + (off / doubt) ** 2);
      observe(rows, nx, ny, lever, off, weight);
      if (!grows) continue;
      const outwards = px * nx + py * ny;
      growthRow[0]! += weight * outwards * nx;
      growthRow[1]! += weight * outwards * ny;
      growthRow[2]! += weight * outwards * lever;
      growthRow[3]! += weight * outwards * outwards;
      growthRow[4]! += weight * outwards * off;
    }
    const [dx, dy, turn, growth = 0] = grows ? solveWithGrowth(rows, growthRow) : solve(rows);
    [x, y, angle, scale] = [x + dx, y + dy, angle + turn, scale * (1 + growth)];
    if (Math.hypot(dx, dy) < 0.01 && Math.abs(turn) < 1e-4 && Math.abs(growth) < 1e-4) break;
  }
  return { x, y, angle, scale };
}

/** Solves the three equations of `rows` with a fourth, of four factors and a sum, by eliminating its unknown. */
function solveWithGrowth(
  rows: Float64Array,
  fourth: Float64Array,
): [number, number, number, number] {
  const own = fourth[3]!;
  const reduced = rows.map((value, at) => {
    const column = at % 4 === 3 ? 4 : at % 4;
    return value - (fourth[at >> 2]! * fourth[column]!) / own;
  });
  const [dx, dy, turn] = solve(reduced);
  const growth = (fourth[4]! - fourth[0]! * dx - fourth[1]! * dy - fourth[2]! * turn) / own;
  return [dx, dy, turn, growth];
}

/** 1 for an edge along the pattern's, whichever side is the lighter. By chance it is 0. */
export const alongside = (cosine: number): number => 2 * cosine * cosine - 1;

/** For each point: how the image's edge there agrees in direction. More light changes nothing. */
export function agreementsOf(
  grey: Grey,
  points: Float32Array,
  { x, y, angle, scale = 1 }: Pose,
  rate: (cosine: number) => number,
): Float32Array {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const agreements = new Float32Array(points.length / 4);
  for (let at = 0; at < points.length; at += 4) {
    const px = x + scale * points[at]! * cos - scale * points[at + 1]! * sin;
    const py = y + scale * points[at]! * sin + scale * points[at + 1]! * cos;
    if (px < 1 || py < 1 || px > grey.width - 1 || py > grey.height - 1) continue;
    const gx = sampleAt(grey, px + 1, py) - sampleAt(grey, px - 1, py);
    const gy = sampleAt(grey, px, py + 1) - sampleAt(grey, px, py - 1);
    const along = (gx * cos + gy * sin) * points[at + 2]! + (gy * cos - gx * sin) * points[at + 3]!;
    const strength = Math.sqrt(gx * gx + gy * gy);
    if (strength > 0)
      agreements[at / 4] =
        rate(along / strength) * Math.min(1, strength / (2 * NOISE * grey.level));
  }
  return agreements;
}

/** A bevel that glints on one part is dark on the next, so a reversed edge only fails to count. */
export function scoreOf(grey: Grey, points: Float32Array, pose: Pose): number {
  const agreements = agreementsOf(grey, points, pose, (cosine) => (cosine + alongside(cosine)) / 2);
  return Math.max(0, agreements.reduce((sum, value) => sum + value, 0) / agreements.length);
}

/** From -π to π. */
export const turnOf = (angle: number): number => Math.atan2(Math.sin(angle), Math.cos(angle));

/** How far the farthest point is from the pattern's middle. */
export function reachOf(points: Float32Array): number {
  let squared = 1;
  for (let at = 0; at < points.length; at += 4)
    squared = Math.max(squared, points[at]! ** 2 + points[at + 1]! ** 2);
  return Math.sqrt(squared);
}

/** The same placing in a level whose pixels are this many times smaller. */
export function magnified<Placed extends Pose>(placed: Placed, times: number): Placed {
  return { ...placed, x: placed.x * times, y: placed.y * times };
}
