import type { Grey } from './grey.ts';
import type { Runs } from './runs.ts';

/** The least or the greatest sample within `radius` pixels, across and down. */
export function extremes(
  given: Uint8Array,
  width: number,
  radius: number,
  wanted: 'least' | 'greatest',
): Uint8Array {
  const pick = wanted === 'least' ? Math.min : Math.max;
  let data = given;
  // The reach that is there can be tripled by each pass.
  for (let reach = 0; reach < radius; ) {
    const step = Math.min(radius - reach, reach + 1);
    const across = new Uint8Array(data.length);
    for (let row = 0; row < data.length; row += width) {
      for (let x = 0; x < width; x++) {
        across[row + x] = pick(
          data[row + Math.max(0, x - step)]!,
          data[row + x]!,
          data[row + Math.min(width - 1, x + step)]!,
        );
      }
    }
    data = new Uint8Array(data.length);
    const [stride, lastRow] = [step * width, data.length - width];
    for (let row = 0; row < data.length; row += width) {
      const [above, below] = [Math.max(0, row - stride), Math.min(lastRow, row + stride)];
      for (let x = 0; x < width; x++)
        data[row + x] = pick(across[above + x]!, across[row + x]!, across[below + x]!);
    }
    reach += step;
  }
  return data;
}

/** Otsu's threshold: the highest sample of the darker class. Null if there is too little to tell apart. */
export function splitOf(
  { data, width, level }: Grey,
  within: Runs,
  leastContrast: number,
): number | null {
  const shift = Math.round(Math.log2(level));
  const counts = new Uint32Array(256);
  within.forEach((y, from, to) => {
    for (let at = y * width + from, end = y * width + to; at < end; at++)
      counts[data[at]! >> shift]!++;
  });
  const total = counts.reduce((sum, count) => sum + count, 0);
  const moment = counts.reduce((sum, count, value) => sum + count * value, 0);
  let best = { spread: 0, first: 0, last: 0, contrast: 0 };
  for (let value = 0, dark = 0, darkMoment = 0; value < 255; value++) {
    dark += counts[value]!;
    darkMoment += counts[value]! * value;
    const contrast = (moment - darkMoment) / (total - dark) - darkMoment / dark;
    const spread = dark * (total - dark) * contrast * contrast;
    if (spread > best.spread) best = { spread, first: value, last: value, contrast };
    else if (spread === best.spread) best.last = value;
  }
  return best.contrast > 0 && best.contrast >= leastContrast
    ? ((((best.first + best.last) >> 1) + 1) << shift) - 1
    : null;
}

/** 1 for each pixel of `within` that is `offset` samples above the mean of its surroundings, or if negative below. */
export function standingOut(
  { data, width, height }: Grey,
  within: Runs,
  window: number,
  offset: number,
): Uint8Array {
  const radius = window >> 1;
  const box = within.bounds;
  const [left, top] = [Math.max(0, box.x - radius), Math.max(0, box.y - radius)];
  const [right, bottom] = [
    Math.min(width, box.x + box.width + radius),
    Math.min(height, box.y + box.height + radius),
  ];
  const stride = right - left + 1;
  const sums = new Float64Array(stride * (bottom - top + 1));
  for (let y = top; y < bottom; y++) {
    for (let x = left, at = (y - top + 1) * stride + 1, row = 0; x < right; x++, at++) {
      row += data[y * width + x]!;
      sums[at] = sums[at - stride]! + row;
    }
  }
  const mask = new Uint8Array(width * height);
  within.forEach((y, from, to) => {
    const upper = Math.max(top, y - radius) - top;
    const lower = Math.min(bottom, y + radius + 1) - top;
    for (let x = from; x < to; x++) {
      const a = Math.max(left, x - radius) - left;
      const b = Math.min(right, x + radius + 1) - left;
      const sum =
        sums[lower * stride + b]! -
        sums[lower * stride + a]! -
        sums[upper * stride + b]! +
        sums[upper * stride + a]!;
      if ((data[y * width + x]! - sum / ((lower - upper) * (b - a))) / offset > 1)
        mask[y * width + x] = 1;
    }
  });
  return mask;
}
