import type { Basis } from './basis.ts';
import { GridFit, type Placement } from './grid-fit.ts';
import { type Dot, dotsAround, type Polarity, type Relief } from './relief.ts';

export interface Cell {
  column: number;
  row: number;
}

export interface Grid {
  place: Placement;
  dots: (Dot & Cell)[];
  /** False if the first dots lay no nearer to their places than chance would have it. */
  regular: boolean;
  /** How many cells were looked at, as a measure of the work. */
  visited: number;
}

/** How many cells a grid may reach from its first dot, each way. */
const SPAN = 52;
/** How far a dot may lie from where it is expected, in pitches. */
const TOLERANCE = 0.3;
/** While a grid has so many dots, it is given up if they scatter by more pitches than this. */
const TRIAL = { from: 12, to: 60 };
const MOST_SCATTER = 0.125;
/** Growth ends when the last dots, about `MEMORY` of them, scatter as texture does, in pitches. */
const LOST = 0.19;
const MEMORY = 40;

/**
 * The root mean square of the dots' distances from their places, in pitches, along the grid's
 * worse axis. Specks on the bars of a 1D code are regular along one axis only.
 */
function scatterOf(dots: Grid['dots'], place: Placement, { across, down }: Basis): number {
  let inColumns = 0;
  let inRows = 0;
  for (const dot of dots) {
    const { x, y } = place(dot.column, dot.row);
    inColumns += ((dot.x - x) * down.y - (dot.y - y) * down.x) ** 2;
    inRows += ((dot.y - y) * across.x - (dot.x - x) * across.y) ** 2;
  }
  const area = across.x * down.y - across.y * down.x;
  return Math.sqrt(Math.max(inColumns, inRows) / dots.length) / area;
}

/** Follows a grid outwards from dot to dot, over gaps of one cell, and fits it as it grows. */
export function growGrid(relief: Relief, polarity: Polarity, basis: Basis): Grid {
  const { origin, across, down, strength } = basis;
  const pitch = Math.sqrt(across.x * down.y - across.y * down.x);
  const reach = TOLERANCE * pitch;
  const fit = new GridFit();
  fit.add(0, 0, origin);
  fit.add(1, 0, { x: origin.x + across.x, y: origin.y + across.y });
  fit.add(0, 1, { x: origin.x + down.x, y: origin.y + down.y });
  let place = fit.solve();

  const queue: Cell[] = [];
  const queued = new Set<number>();
  const queueAround = (cell: Cell, distance: number): void => {
    for (let row = cell.row - distance; row <= cell.row + distance; row++) {
      for (let column = cell.column - distance; column <= cell.column + distance; column++) {
        const key = row * 4 * SPAN + column;
        if (queued.has(key) || Math.abs(row) > SPAN || Math.abs(column) > SPAN) continue;
        queued.add(key);
        queue.push({ column, row });
      }
    }
  };
  queueAround({ column: 0, row: 0 }, 1);

  const dots: Grid['dots'] = [];
  let nextFit = 4;
  let recentError = 0;
  for (const cell of queue) {
    if (recentError > (LOST * pitch) ** 2) break;
    const { column, row } = cell;
    const expected = place(column, row);
    const dot = dotsAround(relief, polarity, expected, reach, 0.45 * strength).find(
      ({ x, y }) => (x - expected.x) ** 2 + (y - expected.y) ** 2 < reach ** 2,
    );
    if (!dot) continue;
    dots.push({ x: dot.x, y: dot.y, strength: dot.strength, column, row });
    fit.add(column, row, dot);
    recentError += ((dot.x - expected.x) ** 2 + (dot.y - expected.y) ** 2 - recentError) / MEMORY;
    if (dots.length >= nextFit) {
      place = fit.solve();
      nextFit = 1.2 * dots.length;
      const onTrial = dots.length >= TRIAL.from && dots.length <= TRIAL.to;
      if (onTrial && scatterOf(dots, place, basis) > MOST_SCATTER) {
        return { place, dots, regular: false, visited: queue.length };
      }
    }
    queueAround(cell, 1);
    queueAround(cell, 2);
  }
  return { place: fit.solve(), dots, regular: true, visited: queue.length };
}

/**
 * Between wide rings lie gaps that look like their holes. Holes and gaps together make a finer
 * grid, turned by 45 degrees. This takes one colour of that chessboard, 0 or 1.
 */
export function everyOtherCell(grid: Grid, parity: number): Grid {
  const dots = grid.dots
    .filter(({ column, row }) => ((column + row) & 1) === parity)
    .map(({ x, y, strength, column, row }) => ({
      x,
      y,
      strength,
      column: (column - parity + row) / 2,
      row: (row - column + parity) / 2,
    }));
  return { ...grid, dots, place: (column, row) => grid.place(column - row + parity, column + row) };
}
