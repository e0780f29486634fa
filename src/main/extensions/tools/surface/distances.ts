import { blurred } from './blur.ts';
import { type Gaussians, squaredDistancesOf } from './gaussians.ts';

/** At the border the filters reach beyond the picture, and see less surely. */
const WEIGHT_OF_BORDER = 0.5;
/** The deviation, in cells, of a blur that joins a defect which lies across several. */
const JOINING = 0.6;
/** The deviation of a cell's surroundings, in cells. */
const SURROUNDINGS = 2;
/** Less than all, so that a part which is wrong everywhere still stands out. */
const DISCOUNT = 0.75;

/**
 * How unlike the good parts each cell is. A film of oil or another sheen raises a whole neighbourhood
 * and a defect raises a spot, so what a cell shares with its surroundings counts for less.
 */
export function distancesOf(features: Float32Array, gaussians: Gaussians): Float32Array {
  const { columns, rows } = gaussians.grid;
  const weighted = squaredDistancesOf(features, gaussians).map((square, cell) => {
    const column = cell % columns;
    const row = Math.floor(cell / columns);
    const isAtBorder = column === 0 || column === columns - 1 || row === 0 || row === rows - 1;
    return isAtBorder ? WEIGHT_OF_BORDER * square : square;
  });
  const squares = blurred(weighted, gaussians.grid, JOINING);
  const around = blurred(squares, gaussians.grid, SURROUNDINGS);
  return squares.map((square, cell) =>
    Math.sqrt(square - DISCOUNT * Math.min(square, around[cell]!)),
  );
}
