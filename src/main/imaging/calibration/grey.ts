import type { Region } from '../../../shared/frames.ts';
import { type Image, pixelFormats, samplesOf } from '../image.ts';

/** Brightness from 0 to 1, row by row. */
export interface Grey {
  width: number;
  height: number;
  levels: Float32Array;
}

/** Each level is the mean of `step` x `step` pixels of the region, over all their channels. */
export function greyOf(image: Image, region: Region, step: number): Grey {
  const { channels, bits } = pixelFormats[image.format];
  const samples = samplesOf(image);
  const [width, height] = [Math.floor(region.width / step), Math.floor(region.height / step)];
  const levels = new Float32Array(width * height);
  const run = step * channels;
  const weight = 1 / (run * step * (2 ** bits - 1));
  for (let y = 0; y < height * step; y++) {
    let from = ((region.y + y) * image.width + region.x) * channels;
    const row = Math.floor(y / step) * width;
    for (let at = row; at < row + width; at++) {
      let sum = 0;
      for (const end = from + run; from < end; from++) sum += samples[from] as number;
      levels[at] = (levels[at] as number) + sum * weight;
    }
  }
  return { width, height, levels };
}

export function halved(grey: Grey): Grey {
  const [width, height] = [grey.width >> 1, grey.height >> 1];
  const levels = new Float32Array(width * height);
  const pair = (at: number): number =>
    (grey.levels[at] as number) + (grey.levels[at + 1] as number);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = 2 * (y * grey.width + x);
      levels[y * width + x] = (pair(at) + pair(at + grey.width)) / 4;
    }
  }
  return { width, height, levels };
}

/** Smooths each row with the weights 1 4 6 4 1, and writes it as a column. */
function smoothedAndTransposed({ width, height, levels }: Grey): Grey {
  const result = new Float32Array(levels.length);
  for (let y = 0; y < height; y++) {
    const row = y * width;
    let a = levels[row] as number;
    let b = a;
    let c = a;
    let d = levels[row + Math.min(1, width - 1)] as number;
    for (let x = 0; x < width; x++) {
      const e = levels[row + Math.min(x + 2, width - 1)] as number;
      result[x * height + y] = (a + e + 4 * (b + d) + 6 * c) / 16;
      a = b;
      b = c;
      c = d;
      d = e;
    }
  }
  return { width: height, height: width, levels: result };
}

/** Blurred by about one pixel. */
export const smoothed = (grey: Grey): Grey => smoothedAndTransposed(smoothedAndTransposed(grey));

/** Interpolated, with the first pixel's middle at 0.5. Not a number outside the pixels' middles. */
export function levelAt({ width, height, levels }: Grey, x: number, y: number): number {
  const column = Math.floor(x - 0.5);
  const row = Math.floor(y - 0.5);
  if (!(column >= 0 && row >= 0 && column < width - 1 && row < height - 1)) return Number.NaN;
  const right = x - 0.5 - column;
  const down = y - 0.5 - row;
  const at = row * width + column;
  const upper = (levels[at] as number) * (1 - right) + (levels[at + 1] as number) * right;
  const lower =
    (levels[at + width] as number) * (1 - right) + (levels[at + width + 1] as number) * right;
  return upper * (1 - down) + lower * down;
}
