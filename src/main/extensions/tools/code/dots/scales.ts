import type { Point } from '../../../../sdk-worker.ts';

/** Grey, with one byte a pixel. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8Array;
}

/** A copy of a picture in which one pixel stands for `scale` pixels each way. */
export interface Reduced {
  picture: Picture;
  scale: number;
}

function half({ width: stride, height: rows, data: source }: Picture): Picture {
  const width = stride >> 1;
  const height = rows >> 1;
  const data = new Uint8Array(width * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0, at = 2 * y * stride; x < width; x++, at += 2) {
      const below = at + stride;
      data[to++] = (source[at]! + source[at + 1]! + source[below]! + source[below + 1]! + 2) >> 2;
    }
  }
  return { width, height, data };
}

/** Every 3 by 3 pixels become 2 by 2, each the mean of the area that it covers. */
function twoThirds({ width: stride, height: rows, data: source }: Picture): Picture {
  const width = 2 * Math.floor(stride / 3);
  const height = 2 * Math.floor(rows / 3);
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const top = 3 * (y >> 1);
    let whole = (top + 2 * (y & 1)) * stride;
    let shared = (top + 1) * stride;
    for (let to = y * width; to < (y + 1) * width; to += 2, whole += 3, shared += 3) {
      const middle = 2 * source[whole + 1]! + source[shared + 1]! + 4;
      data[to] = (4 * source[whole]! + 2 * source[shared]! + middle) / 9;
      data[to + 1] = (4 * source[whole + 2]! + 2 * source[shared + 2]! + middle) / 9;
    }
  }
  return { width, height, data };
}

/** The picture at the scales 1, 1.5, 2, 3, 4, 6 and so on, the coarsest first. */
export function reductionsOf(original: Picture, shortestSide: number): Reduced[] {
  const fits = ({ width, height }: Picture): boolean => Math.min(width, height) >= shortestSide;
  const all: Reduced[] = [];
  for (const first of [
    { picture: original, scale: 1 },
    { picture: twoThirds(original), scale: 1.5 },
  ]) {
    for (let { picture, scale } = first; fits(picture); picture = half(picture), scale *= 2) {
      all.push({ picture, scale });
    }
  }
  return all.sort((a, b) => b.scale - a.scale);
}

/** The value between the pixels, whose centres have whole coordinates. */
export function valueAt(
  { width, height, data }: { width: number; height: number; data: ArrayLike<number> },
  point: Point,
): number {
  const x = Math.min(Math.max(point.x, 0), width - 1.001);
  const y = Math.min(Math.max(point.y, 0), height - 1.001);
  const at = (y | 0) * width + (x | 0);
  const right = x - (x | 0);
  const upper = data[at]! + right * (data[at + 1]! - data[at]!);
  const lower = data[at + width]! + right * (data[at + width + 1]! - data[at + width]!);
  return upper + (y - (y | 0)) * (lower - upper);
}
