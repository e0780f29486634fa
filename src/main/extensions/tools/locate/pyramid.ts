import type { Grey } from '../pixels/grey.ts';
import type { Box } from '../pixels/taught.ts';
import { searchKernels } from './search-kernels.ts';

function halvedBytes({ width: wide, height: high, data }: Grey): Uint8Array {
  const width = wide >> 1;
  const source = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const half = new Uint8Array(width * (high >> 1));
  const { run, memory, at } = searchKernels.prepare({ rows: 2 * wide, half: width });
  for (let from = 0, to = 0; to < half.length; from += 2 * wide, to += width) {
    source.copy(memory, at.rows, from, from + 2 * wide);
    run.halve(at.rows, at.rows + wide, at.half, at.half + width);
    memory.copy(half, to, at.half, at.half + width);
  }
  return half;
}

/** Each pixel is the mean of four, so places are exactly halved. */
function halved(grey: Grey): Grey {
  const { width: wide, height: high, data, level } = grey;
  const [width, height] = [wide >> 1, high >> 1];
  if (level === 1) return { width, height, data: halvedBytes(grey), level };
  const half = new Uint16Array(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0, from = 2 * y * wide; x < width; x++, from += 2) {
      half[at++] =
        (data[from]! + data[from + 1]! + data[from + wide]! + data[from + wide + 1]! + 2) >> 2;
    }
  }
  return { width, height, data: half, level };
}

export function pyramidOf(grey: Grey, levels: number): Grey[] {
  const pyramid = [grey];
  while (pyramid.length < levels) pyramid.push(halved(pyramid.at(-1) as Grey));
  return pyramid;
}

/** A copy of these whole pixels, which must lie in the image. */
export function cropped(grey: Grey, { x, y, width, height }: Box): Grey {
  const data = new (grey.level === 1 ? Uint8Array : Uint16Array)(width * height);
  for (let row = 0; row < height; row++) {
    const start = (y + row) * grey.width + x;
    data.set(grey.data.subarray(start, start + width), row * width);
  }
  return { width, height, data, level: grey.level };
}

/** Sobel's, as `x` and `y` for each pixel, in grey levels across a sharp step. The border has none. */
export function gradientsOf({ width, height, data, level }: Grey): Float32Array {
  const gradients = new Float32Array(2 * width * height);
  const scale = 1 / (4 * level);
  for (let y = 1; y < height - 1; y++) {
    for (let at = y * width + 1, end = at + width - 2; at < end; at++) {
      const falling = data[at + width + 1]! - data[at - width - 1]!;
      const rising = data[at - width + 1]! - data[at + width - 1]!;
      gradients[2 * at] = scale * (falling + rising + 2 * (data[at + 1]! - data[at - 1]!));
      gradients[2 * at + 1] =
        scale * (falling - rising + 2 * (data[at + width]! - data[at - width]!));
    }
  }
  return gradients;
}
