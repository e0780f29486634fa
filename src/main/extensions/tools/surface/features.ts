import { blurred } from './blur.ts';
import { CELL, type Grid } from './grid.ts';

/** The deviations of the blurs at which the picture is looked at, in its pixels. */
const SCALES = [0.7, 1.4, 2.8, 5.6];
/** At each scale: a spot, the slope in two directions, and the curvature in three. */
const KINDS = 6;
/** How many numbers describe a cell. */
export const DEPTH = SCALES.length * KINDS;

/** In a logarithm, more light adds a constant, which no filter sees. The offset calms the noise in black. */
const LOGARITHMS = Float32Array.from({ length: 256 }, (_, level) => Math.log(level + 8));

/** Says how strongly each filter answers in each cell: `DEPTH` numbers for a cell, row by row. */
export function featuresOf(picture: Uint8Array, { columns, rows }: Grid): Float32Array {
  const [width, height] = [columns * CELL, rows * CELL];
  const size = { columns: width, rows: height };
  const features = new Float32Array(columns * rows * DEPTH);
  const logarithms = new Float32Array(picture.length);
  for (let at = 0; at < picture.length; at++) logarithms[at] = LOGARITHMS[picture[at]!]!;
  let fine = blurred(logarithms, size, SCALES[0]!);
  SCALES.forEach((scale, index) => {
    const coarse = blurred(fine, size, scale * Math.sqrt(3));
    const reach = Math.round(scale);
    for (let y = 0; y < height; y++) {
      const row = y * width;
      const above = Math.max(0, y - reach) * width;
      const below = Math.min(height - 1, y + reach) * width;
      for (let x = 0; x < width; x++) {
        const left = Math.max(0, x - reach);
        const right = Math.min(width - 1, x + reach);
        const here = fine[row + x]!;
        const to = (Math.floor(y / CELL) * columns + Math.floor(x / CELL)) * DEPTH + index * KINDS;
        features[to]! += Math.abs(here - coarse[row + x]!);
        features[to + 1]! += Math.abs(fine[row + right]! - fine[row + left]!);
        features[to + 2]! += Math.abs(fine[below + x]! - fine[above + x]!);
        features[to + 3]! += Math.abs(fine[row + right]! + fine[row + left]! - 2 * here);
        features[to + 4]! += Math.abs(fine[below + x]! + fine[above + x]! - 2 * here);
        features[to + 5]! += Math.abs(
          fine[below + right]! + fine[above + left]! - fine[below + left]! - fine[above + right]!,
        );
      }
    }
    fine = coarse;
  });
  for (let at = 0; at < features.length; at++) features[at] = Math.sqrt(features[at]! / CELL ** 2);
  return features;
}
