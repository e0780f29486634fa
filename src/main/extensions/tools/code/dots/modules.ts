import type { Grid } from './grid.ts';
import type { Placement } from './grid-fit.ts';
import type { Measure } from './views.ts';

/** Which cells of a grid hold a dot, row by row. */
export interface Modules {
  columns: number;
  rows: number;
  marked: Uint8Array;
  place: Placement;
}

/** Cells around the dots that were found: room for a side that was missed, and the quiet zone. */
const MARGIN = 2;
/** How many cells each way count as the surroundings of a cell. */
const NEAR = 3;
const ROUNDS = 2;

/** Writes the sums over `NEAR` values each way into `sums`, with rows and columns exchanged. */
function sumAlongRows(values: Float32Array, columns: number, sums: Float32Array): void {
  const rows = values.length / columns;
  for (let row = 0; row < rows; row++) {
    const start = row * columns;
    let sum = 0;
    for (let column = -NEAR; column < columns; column++) {
      if (column + NEAR < columns) sum += values[start + column + NEAR]!;
      if (column > NEAR) sum -= values[start + column - NEAR - 1]!;
      if (column >= 0) sums[column * rows + row] = sum;
    }
  }
}

/** Sorts the cells anew, by the value halfway between the marked and the blank cells near each. */
function sortCells(values: Float32Array, { columns, rows, marked }: Modules): void {
  const between = new Float32Array(values.length);
  const sumNearInPlace = (cells: Float32Array): Float32Array => {
    sumAlongRows(cells, columns, between);
    sumAlongRows(between, rows, cells);
    return cells;
  };
  const countAll = sumNearInPlace(new Float32Array(values.length).fill(1));
  const sumAll = sumNearInPlace(values.slice());
  const countMarked = new Float32Array(values.length);
  const sumMarked = new Float32Array(values.length);
  for (let round = 0; round < ROUNDS; round++) {
    for (let at = 0; at < values.length; at++) {
      countMarked[at] = marked[at]!;
      sumMarked[at] = marked[at]! * values[at]!;
    }
    sumNearInPlace(countMarked);
    sumNearInPlace(sumMarked);
    for (let at = 0; at < values.length; at++) {
      const dots = countMarked[at]!;
      const blanks = countAll[at]! - dots;
      if (dots === 0 || blanks === 0) continue;
      const high = sumMarked[at]! / dots;
      const low = (sumAll[at]! - sumMarked[at]!) / blanks;
      marked[at] = values[at]! > (high + low) / 2 ? 1 : 0;
    }
  }
}

/** Judges every cell by `measure`, which is higher on a dot. The grid's dots are the first guess. */
export function modulesOf(grid: Grid, measure: Measure): Modules {
  const dotColumns = grid.dots.map((dot) => dot.column);
  const dotRows = grid.dots.map((dot) => dot.row);
  const left = Math.min(...dotColumns) - MARGIN;
  const top = Math.min(...dotRows) - MARGIN;
  const columns = Math.max(...dotColumns) + MARGIN + 1 - left;
  const rows = Math.max(...dotRows) + MARGIN + 1 - top;
  const place: Placement = (column, row) => grid.place(left + column, top + row);
  const values = new Float32Array(columns * rows);
  for (let at = 0; at < values.length; at++) {
    values[at] = measure(left + (at % columns), top + Math.floor(at / columns));
  }
  const modules: Modules = { columns, rows, place, marked: new Uint8Array(values.length) };
  for (const { column, row } of grid.dots)
    modules.marked[(row - top) * columns + column - left] = 1;
  sortCells(values, modules);
  return modules;
}
