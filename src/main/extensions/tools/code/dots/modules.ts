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
const ROUNDS = 3;

/** Gives the sum of the values in the surroundings of any cell, from a table of running sums. */
function summing(values: Float32Array, columns: number): (column: number, row: number) => number {
  const rows = values.length / columns;
  const stride = columns + 1;
  const table = new Float64Array(stride * (rows + 1));
  for (let row = 0; row < rows; row++) {
    for (let column = 0, sum = 0; column < columns; column++) {
      sum += values[row * columns + column]!;
      table[(row + 1) * stride + column + 1] = sum + table[row * stride + column + 1]!;
    }
  }
  return (column, row) => {
    const left = Math.max(column - NEAR, 0);
    const right = Math.min(column + NEAR + 1, columns);
    const top = Math.max(row - NEAR, 0) * stride;
    const bottom = Math.min(row + NEAR + 1, rows) * stride;
    return (
      table[bottom + right]! - table[bottom + left]! - table[top + right]! + table[top + left]!
    );
  };
}

/** Sorts the cells anew, by the value halfway between the marked and the blank cells near each. */
function sortCells(values: Float32Array, { columns, rows, marked }: Modules): void {
  const countAll = summing(new Float32Array(values.length).fill(1), columns);
  const sumAll = summing(values, columns);
  for (let round = 0; round < ROUNDS; round++) {
    const weights = new Float32Array(marked);
    const countMarked = summing(weights, columns);
    for (let at = 0; at < values.length; at++) weights[at]! *= values[at]!;
    const sumMarked = summing(weights, columns);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, at++) {
        const dots = countMarked(column, row);
        const blanks = countAll(column, row) - dots;
        if (dots === 0 || blanks === 0) continue;
        const high = sumMarked(column, row);
        const low = sumAll(column, row) - high;
        marked[at] = Number(values[at]! > (high / dots + low / blanks) / 2);
      }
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
