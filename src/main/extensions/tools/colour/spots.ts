import { type Image, pixelFormats, samplesOf } from '../../../sdk-worker.ts';
import type { Runs } from '../pixels/runs.ts';
import type { Rgb } from './shade.ts';

/** So many tell a share to about half a percent, however large the region is. */
const MOST_SPOTS = 20_000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * The colours at spots that are spread evenly over a region, in levels from 0 to 255. Each is the mean
 * of 3 x 3 pixels, which calms noise and the fringes that a Bayer filter leaves along edges.
 */
export function spotsIn(image: Image, within: Runs): Rgb[] {
  const { width, height, format } = image;
  const samples = samplesOf(image);
  const level = (2 ** pixelFormats[format].bits - 1) / 255;
  const colourAt = (x: number, y: number): Rgb => {
    let [red, green, blue, count] = [0, 0, 0, 0];
    const [left, right] = [Math.max(0, x - 1), Math.min(width - 1, x + 1)];
    for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
      for (let at = 3 * (row * width + left); at <= 3 * (row * width + right); at += 3) {
        red += samples[at]!;
        green += samples[at + 1]!;
        blue += samples[at + 2]!;
        count++;
      }
    }
    return [red / count / level, green / count / level, blue / count / level];
  };

  let area = 0;
  within.forEach((_y, from, to) => {
    area += to - from;
  });
  const step = Math.ceil(area / MOST_SPOTS);
  const spots: Rgb[] = [];
  within.forEach((y, from, to, index) => {
    // Each row starts at another offset, or the spots could all fall on or between the stripes of a pattern.
    const offset = Math.floor(((index * GOLDEN_RATIO) % 1) * step);
    for (let x = from + offset; x < to; x += step) spots.push(colourAt(x, y));
  });
  return spots;
}
