import type { Pose } from '../../../sdk-worker.ts';
import { observe, peakOffset, solve } from '../pixels/edges.ts';
import { type Grey, sampleAt } from '../pixels/grey.ts';

/** Where the pattern's middle is, in one level's pixels, and how well it fits there from 0 to 1. */
export type Match = Pose & { score: number };

/** In grey levels. A weaker gradient is noise, whatever its direction. */
export const NOISE = 4;
const REACH = 2;
const profile = new Float64Array(2 * REACH + 5);

/** How far along the normal the edge is, or NaN if there is none. Near, strong and dark to light count most. */
export function nearestEdge(grey: Grey, x: number, y: number, nx: number, ny: number): number {
  for (let at = 0; at < profile.length; at++)
    profile[at] = sampleAt(grey, x + (at - REACH - 2) * nx, y + (at - REACH - 2) * ny);
  let [best, strongest] = [Number.NaN, 0];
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

/** Moves the pattern so that its points come to lie on the image's edges, by least squares. */
export function fitted(
  grey: Grey,
  points: Float32Array,
  from: Pose,
  { rounds, turns }: { rounds: number; turns: boolean },
): Pose {
  let { x, y, angle } = from;
  for (let round = 0; round < rounds; round++) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    // The ones keep a round or straight pattern from sliding along itself.
    const rows = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 100, 0);
    const doubt = round === 0 ? 2 : 0.7;
    for (let at = 0; at < points.length; at += 4) {
      const px = points[at]! * cos - points[at + 1]! * sin;
      const py = points[at]! * sin + points[at + 1]! * cos;
      const nx = points[at + 2]! * cos - points[at + 3]! * sin;
      const ny = points[at + 2]! * sin + points[at + 3]! * cos;
      const off = nearestEdge(grey, x + px, y + py, nx, ny);
      if (!Number.isNaN(off))
        observe(rows, nx, ny, turns ? px * ny - py * nx : 0, off, 1 / (1 + (off / doubt) ** 2));
    }
    const [dx, dy, turn] = solve(rows);
    [x, y, angle] = [x + dx, y + dy, angle + turn];
    if (Math.hypot(dx, dy) < 0.01 && Math.abs(turn) < 1e-4) break;
  }
  return { x, y, angle };
}

/** 1 for an edge along the pattern's, whichever side is the lighter. By chance it is 0. */
export const alongside = (cosine: number): number => 2 * cosine * cosine - 1;

/** For each point: how the image's edge there agrees in direction. More light changes nothing. */
export function agreementsOf(
  grey: Grey,
  points: Float32Array,
  { x, y, angle }: Pose,
  rate: (cosine: number) => number,
): Float32Array {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const agreements = new Float32Array(points.length / 4);
  for (let at = 0; at < points.length; at += 4) {
    const px = x + points[at]! * cos - points[at + 1]! * sin;
    const py = y + points[at]! * sin + points[at + 1]! * cos;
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
