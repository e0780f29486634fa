import type { Grey } from '../pixels/grey.ts';
import { type Match, NOISE } from './pattern-fit.ts';
import { POINT_BYTES, searchKernels, UNIT } from './search-kernels.ts';

const MOST_POINTS = 160;
const Q15 = 32_767;

/** The sums of the few places that a scan has not given up. It has a border, so that each has eight neighbours. */
class ScoreMap {
  readonly #stride: number;
  readonly #sums: Int16Array;
  #filled: number[] = [];

  constructor(width: number, height: number) {
    this.#stride = width + 2;
    this.#sums = new Int16Array(this.#stride * (height + 2));
  }

  set(x: number, y: number, sum: number): void {
    const at = (y + 1) * this.#stride + x + 1;
    this.#sums[at] = sum;
    this.#filled.push(at);
  }

  /** Its places, or those that no neighbour beats. The map is empty afterwards. */
  take(onlyPeaks: boolean): { x: number; y: number; sum: number }[] {
    const [sums, stride] = [this.#sums, this.#stride];
    const highestAround = (at: number): number => Math.max(sums[at - 1]!, sums[at]!, sums[at + 1]!);
    const isPeak = (at: number): boolean =>
      sums[at]! >= highestAround(at) &&
      sums[at]! >= highestAround(at - stride) &&
      sums[at]! >= highestAround(at + stride);
    const places = (onlyPeaks ? this.#filled.filter(isPeak) : this.#filled).map((at) => ({
      x: (at % stride) - 1,
      y: Math.floor(at / stride) - 1,
      sum: sums[at]!,
    }));
    for (const at of this.#filled) sums[at] = 0;
    this.#filled = [];
    return places;
  }
}

/**
 * Returns the way to try a pattern at every place of the image, at one angle and size. A place is given
 * up as soon as its first points make it hopeless. `reach` is that of the largest size. It lasts until the search kernels are next prepared.
 */
export function scannerOf(
  { width, height, data, level }: Grey,
  points: Float32Array,
  reach: number,
  onlyPeaks: boolean,
): (angle: number, scale: number, least: number) => Match[] {
  // The directions have a border of none, wide enough for the pattern to hang over the image.
  const border = Math.ceil(reach) + 8;
  const stride = 2 * (width + 2 * border);
  const plane = stride * (height + 2 * border);
  const count = Math.min(points.length / 4, MOST_POINTS);
  const { run, memory, at } = searchKernels.prepare({
    pixels: 4 * width * height,
    directions: 2 * plane,
    points: POINT_BYTES * count,
    found: 4 * width,
  });
  const rowOf = (y: number): number => at.directions + (y + border) * stride + 2 * border;

  new Float32Array(memory.buffer, at.pixels).set(data);
  memory.fill(0, at.directions, at.directions + 2 * plane);
  for (let y = 1; y < height - 1; y++) {
    const [above, end] = [at.pixels + 4 * (y - 1) * width, rowOf(y) + 2 * (width - 1)];
    run.directions(above, 4 * width, 8 * NOISE * level, rowOf(y) + 2, end, plane);
    for (const past of [end, end + plane]) memory.writeDoubleLE(0, past);
  }

  const pointsEnd = at.points + POINT_BYTES * count;
  const scores = new ScoreMap(width, height);
  return (angle, scale, least) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let point = 0, to = at.points; point < count; point++, to += POINT_BYTES) {
      const [x, y] = [scale * points[4 * point]!, scale * points[4 * point + 1]!];
      const [nx, ny] = [points[4 * point + 2]!, points[4 * point + 3]!];
      const doubt = point + 1 < count ? 0.9 * Math.sqrt(point + 1) : 0;
      const offset = Math.round(x * sin + y * cos) * stride + 2 * Math.round(x * cos - y * sin);
      memory.writeInt32LE(offset, to);
      memory.writeInt16LE(Math.trunc(Q15 * (nx * cos - ny * sin)), to + 4);
      memory.writeInt16LE(Math.trunc(Q15 * (nx * sin + ny * cos)), to + 6);
      memory.writeInt16LE(Math.floor(UNIT * (least * (point + 1) - doubt)), to + 8);
    }
    for (let y = 0; y < height; y++) {
      const row = rowOf(y);
      const end = run.scan(row, row + 2 * width, plane, at.points, pointsEnd, at.found);
      for (let group = at.found; group < end; group += 32) {
        const first = (memory.readInt32LE(group) - row) / 2;
        for (let x = first; x < Math.min(first + 8, width); x++) {
          const sum = memory.readInt16LE(group + 16 + 2 * (x - first));
          if (sum > 0) scores.set(x, y, sum);
        }
      }
    }
    return scores.take(onlyPeaks).map(({ x, y, sum }) => ({
      x: x + 0.5,
      y: y + 0.5,
      angle,
      scale,
      score: sum / UNIT / count,
    }));
  };
}
