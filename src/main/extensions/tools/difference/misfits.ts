import type { Runs } from '../pixels/runs.ts';
import { CellSums } from './cell-sums.ts';

/** What the good parts looked like: each pixel's darkest and lightest value. */
export interface GoodParts {
  width: number;
  height: number;
  darkest: Uint8Array;
  lightest: Uint8Array;
}

/** The side of the square cells into which the taught image is divided, in pixels. */
export const CELL = 32;

/** An edge is a step of this many grey levels between the pixels at `EDGE_REACH` on either side. */
const EDGE_STEP = 24;
const EDGE_REACH = 2;
/** Every eleventh pixel is looked at. Each row is offset by three, so that no straight edge is skipped. */
const SPACING = 11;

/** The first pixel from `x` on that is looked at in row `y`. */
const firstLookedAt = (x: number, y: number): number => x + SPACING - 1 - ((x + 3 * y) % SPACING);

/** As `Math.max(0, value)`, but with no branch, which the processor could not predict along an edge. */
const ifPositive = (value: number): number => value & ~(value >> 31);

export interface Misfits {
  /** For each shift, row by row from (-reach, -reach): the grey levels by which the edges miss the good parts. */
  byShift: CellSums;
  /** How many of the pixels looked at lie on an edge that shows a shift along x, and along y. */
  witnesses: CellSums;
}

/** Tries every shift up to `reach` on the taught edges that lie in `within`. */
export function misfitsOf(
  pixels: Uint8Array,
  { width, height, darkest, lightest }: GoodParts,
  within: Runs,
  reach: number,
): Misfits {
  const columns = Math.ceil(width / CELL);
  const rows = Math.ceil(height / CELL);
  const byShift = new CellSums(columns, rows, (2 * reach + 1) ** 2);
  const witnesses = new CellSums(columns, rows, 2);
  const margin = Math.max(reach, EDGE_REACH);

  const isEdge = (at: number, step: number): boolean => {
    const before = darkest[at - step]! + lightest[at - step]!;
    const after = darkest[at + step]! + lightest[at + step]!;
    return Math.abs(after - before) >= 2 * EDGE_STEP;
  };
  const addMisfits = (at: number, start: number): void => {
    const { values } = byShift;
    const low = darkest[at]!;
    const high = lightest[at]!;
    for (let down = -reach, shift = start; down <= reach; down++) {
      const middle = at + down * width;
      for (let seen = middle - reach; seen <= middle + reach; seen++)
        values[shift++]! += ifPositive(low - pixels[seen]!) + ifPositive(pixels[seen]! - high);
    }
  };

  within.forEach((y, from, to) => {
    if (y < margin || y >= height - margin) return;
    const row = Math.floor(y / CELL);
    const first = firstLookedAt(Math.max(from, margin), y);
    const end = Math.min(to, width - margin);
    for (let x = first; x < end; x += SPACING) {
      const at = y * width + x;
      const showsX = isEdge(at, EDGE_REACH);
      const showsY = isEdge(at, EDGE_REACH * width);
      if (!showsX && !showsY) continue;
      const column = Math.floor(x / CELL);
      if (showsX) witnesses.values[witnesses.startOf(column, row)]!++;
      if (showsY) witnesses.values[witnesses.startOf(column, row) + 1]!++;
      addMisfits(at, byShift.startOf(column, row));
    }
  });
  byShift.accumulate();
  witnesses.accumulate();
  return { byShift, witnesses };
}
