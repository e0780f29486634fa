import type { Grey } from '../pixels/grey.ts';

/** A picture of 8 bits that the tool has made for itself. */
export interface Picture extends Grey {
  data: Uint8Array;
}

interface Size {
  width: number;
  height: number;
}

/** Each pixel is the mean of `taps` by `taps` values, so that no fine dot is lost when a picture shrinks. */
export function sampled(
  { width, height }: Size,
  taps: number,
  valueAt: (x: number, y: number) => number,
): Float32Array {
  const values = new Float32Array(width * height);
  for (let row = 0; row < height * taps; row++) {
    const start = Math.floor(row / taps) * width;
    for (let column = 0; column < width * taps; column++) {
      const value = valueAt((column + 0.5) / taps, (row + 0.5) / taps);
      values[start + Math.floor(column / taps)]! += value / (taps * taps);
    }
  }
  return values;
}

/** The picture in which `black` has become 0 and `white` 255. */
export function stretched(
  values: ArrayLike<number>,
  { width, height }: Size,
  black: number,
  white: number,
): Picture {
  const gain = 255 / (white - black || 1);
  const data = new Uint8ClampedArray(values.length);
  for (let at = 0; at < data.length; at++) data[at] = gain * (values[at]! - black);
  return { width, height, data: new Uint8Array(data.buffer), level: 1 };
}

/** The values below which these shares of all lie. */
export function quantiles(values: ArrayLike<number>, ...shares: number[]): number[] {
  const sorted = Float32Array.from(values).sort();
  return shares.map((share) => sorted[Math.round(share * (sorted.length - 1))] ?? 0);
}

/** A Gaussian blur along the rows. The result has rows and columns exchanged. */
function blurredAcross(values: ArrayLike<number>, width: number, sigma: number): Float32Array {
  const reach = Math.ceil(2.5 * sigma);
  const bell = Float32Array.from({ length: 2 * reach + 1 }, (_, at) =>
    Math.exp(-0.5 * ((at - reach) / sigma) ** 2),
  );
  const total = bell.reduce((sum, weight) => sum + weight, 0);
  const height = values.length / width;
  const result = new Float32Array(values.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let sum = 0;
      for (let step = -reach; step <= reach; step++) {
        const from = Math.min(width - 1, Math.max(0, x + step));
        sum += bell[step + reach]! * values[y * width + from]!;
      }
      result[x * height + y] = sum / total;
    }
  }
  return result;
}

export function blurred(values: ArrayLike<number>, size: Size, sigma: number): Float32Array {
  if (sigma === 0) return Float32Array.from(values);
  return blurredAcross(blurredAcross(values, size.width, sigma), size.height, sigma);
}
