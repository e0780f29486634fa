// Each frame carries the time of its capture as a row of black and white blocks.
import type { Image } from '../../src/main/imaging/image.ts';

const BITS = 15;
/** The time repeats after this many milliseconds. */
export const PERIOD = 2 ** BITS;
/** Each bit is followed by its opposite, so that nothing else passes for a stamp. */
export const BLOCKS = 2 * BITS;
/** The stamp lies across the middle of the image, and has this share of its height. */
const HEIGHT = 0.05;

export function writeStamp({ width, height, data }: Image, time: number): void {
  const row = new Uint8Array(width).map((_, x) => {
    const block = Math.floor((x * BLOCKS) / width);
    return 255 * ((((Math.round(time) % PERIOD) >> (block >> 1)) & 1) ^ (block & 1));
  });
  const top = Math.round((height * (1 - HEIGHT)) / 2);
  for (let y = top; y < height - top; y++) data.set(row, y * width);
}

/** From the grey value at the middle of each block. */
export function readStamp(greys: number[]): number | undefined {
  let time = 0;
  for (let bit = 0; bit < BITS; bit++) {
    const contrast = (greys[2 * bit] ?? 0) - (greys[2 * bit + 1] ?? 0);
    if (Math.abs(contrast) < 128) return undefined;
    if (contrast > 0) time += 2 ** bit;
  }
  return time;
}
