/** Numbers for each cell, whose sums over any block of cells take four look-ups. */
export class CellSums {
  readonly columns: number;
  readonly rows: number;
  /** How many numbers a cell has. */
  readonly depth: number;
  /** A total may overflow, since the differences between totals stay right. */
  readonly values: Uint32Array;

  constructor(columns: number, rows: number, depth: number) {
    this.columns = columns;
    this.rows = rows;
    this.depth = depth;
    this.values = new Uint32Array((columns + 1) * (rows + 1) * depth);
  }

  /** Where a cell's numbers start. Column and row -1 exist, and hold zeros. */
  startOf(column: number, row: number): number {
    return ((row + 1) * (this.columns + 1) + column + 1) * this.depth;
  }

  /** Once the cells are filled, this gives each the total of all cells above and to the left. */
  accumulate(): void {
    const { values, depth } = this;
    const stride = (this.columns + 1) * depth;
    for (let row = stride; row < values.length; row += stride) {
      for (let at = row + depth; at < row + stride; at++)
        values[at]! += values[at - depth]! + values[at - stride]! - values[at - stride - depth]!;
    }
  }

  /** Writes to `sums` those of the cells that are at most `reach` cells from this one. */
  sumAround(column: number, row: number, reach: number, sums: Uint32Array): void {
    const { values } = this;
    const left = Math.max(0, column - reach) - 1;
    const top = Math.max(0, row - reach) - 1;
    const right = Math.min(this.columns - 1, column + reach);
    const bottom = Math.min(this.rows - 1, row + reach);
    const whole = this.startOf(right, bottom);
    const above = this.startOf(right, top);
    const beside = this.startOf(left, bottom);
    const corner = this.startOf(left, top);
    for (let at = 0; at < this.depth; at++)
      sums[at] =
        values[whole + at]! - values[above + at]! - values[beside + at]! + values[corner + at]!;
  }
}
