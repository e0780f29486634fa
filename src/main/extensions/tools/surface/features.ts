import { blurred } from './blur.ts';
import { CELL, type Grid } from './grid.ts';

/** The picture is looked at through this many blurs, each twice as wide as the one before. */
const SCALES = 4;
/** The deviation of the first blur, in pixels of the picture. */
const FINEST_BLUR = 0.7;
/** Grain averages out within a cell, so at this many of the finest scales its strength is kept too. */
const SCALES_OF_GRAIN = 2;
/** At each scale: a spot, the slope in two directions, and the curvature in three. */
const FILTERS = 6;
/** Where a cell's strengths of grain begin. Each scale has one across and one down. */
const GRAIN = SCALES * FILTERS;
/** How many numbers describe a cell. */
export const DEPTH = GRAIN + 2 * SCALES_OF_GRAIN;

/** In a logarithm, more light adds a constant, which no filter sees. The offset calms the noise in black. */
const LOGARITHMS = Float32Array.from({ length: 256 }, (_, level) => Math.log(level + 8));

interface Layer {
  values: Float32Array;
  columns: number;
  rows: number;
}

function halved({ values, columns, rows }: Layer): Layer {
  const half = new Float32Array(values.length / 4);
  for (let y = 0, to = 0; y < rows; y += 2) {
    for (let at = y * columns, end = at + columns; at < end; at += 2)
      half[to++] =
        (values[at]! + values[at + 1]! + values[at + columns]! + values[at + columns + 1]!) / 4;
  }
  return { values: half, columns: columns / 2, rows: rows / 2 };
}

/** Adds each filter's mean answer in each cell. `wider` is the layer at the next blur. */
function addScale(
  features: Float32Array,
  grid: Grid,
  scale: number,
  { values, columns, rows }: Layer,
  wider: Float32Array,
): void {
  const side = columns / grid.columns;
  const share = 1 / side ** 2;
  for (let y = 0; y < rows; y++) {
    const row = y * columns;
    const above = y > 0 ? row - columns : row;
    const below = y < rows - 1 ? row + columns : row;
    let cell = Math.floor(y / side) * grid.columns * DEPTH;
    for (let x = 0; x < columns; cell += DEPTH) {
      const to = cell + scale * FILTERS;
      for (const end = x + side; x < end; x++) {
        const left = x > 0 ? x - 1 : x;
        const right = x < columns - 1 ? x + 1 : x;
        const here = values[row + x]!;
        const across = values[row + right]! - values[row + left]!;
        const down = values[below + x]! - values[above + x]!;
        const falling = values[above + left]! + values[below + right]!;
        const rising = values[below + left]! + values[above + right]!;
        features[to]! += share * (here - wider[row + x]!);
        features[to + 1]! += share * across;
        features[to + 2]! += share * down;
        features[to + 3]! += share * (values[row + right]! + values[row + left]! - 2 * here);
        features[to + 4]! += share * (values[below + x]! + values[above + x]! - 2 * here);
        features[to + 5]! += share * (falling - rising);
        if (scale >= SCALES_OF_GRAIN) continue;
        features[cell + GRAIN + 2 * scale]! += share * Math.abs(across);
        features[cell + GRAIN + 2 * scale + 1]! += share * Math.abs(down);
      }
    }
  }
}

/** Describes each cell of a picture by `DEPTH` numbers, row by row. */
export function featuresOf(picture: Uint8Array, grid: Grid): Float32Array {
  const size = { columns: grid.columns * CELL, rows: grid.rows * CELL };
  const logarithms = new Float32Array(picture.length);
  for (let at = 0; at < picture.length; at++) logarithms[at] = LOGARITHMS[picture[at]!]!;

  const features = new Float32Array(grid.columns * grid.rows * DEPTH);
  let layer: Layer = { ...size, values: blurred(logarithms, size, FINEST_BLUR) };
  for (let scale = 0; scale < SCALES; scale++) {
    // From the third scale on the layer is halved, so in its own pixels the blur stays the same.
    if (scale >= 2) layer = halved(layer);
    const blur = scale === 0 ? FINEST_BLUR : 2 * FINEST_BLUR;
    const wider = blurred(layer.values, layer, blur * Math.sqrt(3));
    addScale(features, grid, scale, layer, wider);
    layer = { ...layer, values: wider };
  }
  // A strength is never negative and now and then large. Its root is spread more like a bell.
  for (let cell = 0; cell < features.length; cell += DEPTH) {
    for (let at = cell + GRAIN; at < cell + DEPTH; at++) features[at] = Math.sqrt(features[at]!);
  }
  return features;
}
