import type { Runs } from '../pixels/runs.ts';
import type { DifferenceParams } from './definition.ts';
import { type GoodParts, misfitsOf } from './misfits.ts';

/** By how many pixels each cell of the part lies off the good parts, row by row. */
export interface LocalShifts {
  columns: number;
  rows: number;
  x: Int8Array;
  y: Int8Array;
}

/**
 * A cell's shift is decided by at least this many pixels on edges, which stand for about 375 px of
 * outline. A single hole has fewer and is outvoted, so that it still differs if it has moved alone.
 */
const LEAST_WITNESSES = 300;
/** In grey levels for each witness and square pixel of shift. Of shifts that fit alike, the smallest wins. */
const COST_OF_SHIFTING = 0.1;
/** In pixels. More would cost time and blur thin tracks away. */
const MOST_SLACK = 2;

type Axis = 0 | 1;

interface Search {
  /** The largest shift, in pixels along each axis. */
  most: number;
  /**
   * A shift's misfit is the mean of all shifts this near to it. A track that is wider than it was
   * taught then comes to lie in the middle, where the tolerance at edges covers both its sides.
   */
  slack: number;
}

function meanMisfit(misfits: Uint32Array, { most, slack }: Search, x: number, y: number): number {
  const reach = most + slack;
  let sum = 0;
  for (let down = y - slack; down <= y + slack; down++) {
    const middle = (down + reach) * (2 * reach + 1) + x + reach;
    for (let at = middle - slack; at <= middle + slack; at++) sum += misfits[at]!;
  }
  return sum / (2 * slack + 1) ** 2;
}

function bestShift(misfits: Uint32Array, search: Search, witnesses: number): [number, number] {
  let best: [number, number] = [0, 0];
  let least = Infinity;
  for (let y = -search.most; y <= search.most; y++) {
    for (let x = -search.most; x <= search.most; x++) {
      const cost =
        meanMisfit(misfits, search, x, y) + COST_OF_SHIFTING * witnesses * (x * x + y * y);
      if (cost >= least) continue;
      least = cost;
      best = [x, y];
    }
  }
  return best;
}

/** Finds how each cell of the part is shifted, from the edges in and around it. */
export function localShiftsOf(
  pixels: Uint8Array,
  good: GoodParts,
  within: Runs,
  params: Pick<DifferenceParams, 'local_shift' | 'edge_tolerance'>,
): LocalShifts {
  const search = { most: params.local_shift, slack: Math.min(params.edge_tolerance, MOST_SLACK) };
  const { byShift, witnesses } = misfitsOf(pixels, good, within, search.most + search.slack);
  const { columns, rows } = byShift;
  const counts = new Uint32Array(witnesses.depth);
  const misfits = new Uint32Array(byShift.depth);

  // Each axis has surroundings of its own, since an edge does not show a shift along itself.
  const shiftAlong = (axis: Axis, column: number, row: number): number => {
    for (let around = 1; around < Math.max(columns, rows, 2); around++) {
      witnesses.sumAround(column, row, around, counts);
      if (counts[axis]! < LEAST_WITNESSES) continue;
      byShift.sumAround(column, row, around, misfits);
      return bestShift(misfits, search, counts[axis]!)[axis];
    }
    return 0;
  };
  const shiftsAlong = (axis: Axis): Int8Array =>
    Int8Array.from({ length: columns * rows }, (_, cell) =>
      shiftAlong(axis, cell % columns, Math.floor(cell / columns)),
    );
  return { columns, rows, x: shiftsAlong(0), y: shiftsAlong(1) };
}
