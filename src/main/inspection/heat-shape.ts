import type { Pose, Shape } from '../../shared/areas.ts';
import { cornersOf, moved, UNMOVED } from '../../shared/poses.ts';

/** A heat map goes to every viewer with each part, and is stored with each reject. */
const MOST_CELLS_A_SIDE = 128;

/** The cells of a row or column of `fine` cells that lie under one of `coarse` cells. */
function spanOf(cell: number, coarse: number, fine: number): [first: number, end: number] {
  return [Math.floor((cell * fine) / coarse), Math.ceil(((cell + 1) * fine) / coarse)];
}

/**
 * A heat map, to be among a tool's `shapes`. The grid fills `box`, which lies where the part was
 * taught, and `pose` takes it to where the part is. Its `levels` go row by row from 0 to 255, and 128
 * is the tool's limit. Of a grid with more than 128 cells a side, the highest of neighbours is kept.
 */
export function heatShape(
  grid: { columns: number; rows: number; levels: ArrayLike<number> },
  box: { x: number; y: number; width: number; height: number },
  pose: Pose = UNMOVED,
): Shape {
  if (grid.levels.length === 0 || grid.levels.length !== grid.columns * grid.rows) {
    const size = `${grid.columns} by ${grid.rows} cells`;
    throw new RangeError(`A heat map of ${size} cannot have ${grid.levels.length} levels.`);
  }
  const columns = Math.min(grid.columns, MOST_CELLS_A_SIDE);
  const rows = Math.min(grid.rows, MOST_CELLS_A_SIDE);
  const levels = new Uint8ClampedArray(columns * rows).map((_, cell) => {
    const [left, right] = spanOf(cell % columns, columns, grid.columns);
    const [top, bottom] = spanOf(Math.floor(cell / columns), rows, grid.rows);
    let highest = 0;
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++)
        highest = Math.max(highest, grid.levels[y * grid.columns + x] as number);
    }
    return highest;
  });
  return {
    kind: 'path',
    points: cornersOf(box).map((corner) => moved(corner, pose)),
    closed: true,
    region: true,
    heat: { columns, rows, levels: Buffer.from(levels.buffer).toString('base64') },
  };
}
