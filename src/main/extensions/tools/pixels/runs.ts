import { type Area, cornersOf, moved, type Point, type Pose } from '../../../sdk-worker.ts';
import { isInside } from './grey.ts';

/** A set of pixels as stretches of rows, from the top left: `y`, first `x`, and the `x` after the last. */
export class Runs {
  data = new Int32Array(3 * 1024);
  /** Three for each run. */
  length = 0;

  add(y: number, from: number, to: number): void {
    if (to <= from) return;
    if (this.length === this.data.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = y;
    this.data[this.length++] = from;
    this.data[this.length++] = to;
  }

  forEach(visit: (y: number, from: number, to: number, index: number) => void): void {
    const { data, length } = this;
    for (let at = 0; at < length; at += 3) visit(data[at]!, data[at + 1]!, data[at + 2]!, at / 3);
  }

  get bounds(): { x: number; y: number; width: number; height: number } {
    let [left, right] = [Infinity, 0];
    this.forEach((_, from, to) => {
      left = Math.min(left, from);
      right = Math.max(right, to);
    });
    if (this.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
    const top = this.data[0]!;
    return { x: left, y: top, width: right - left, height: this.data[this.length - 3]! + 1 - top };
  }
}

function crossings(corners: Point[], y: number): number[] {
  return corners.flatMap((a, at) => {
    const b = corners[(at + 1) % corners.length] as Point;
    return a.y <= y === b.y <= y ? [] : a.x + ((y - a.y) / (b.y - a.y)) * (b.x - a.x);
  });
}

/** The first `x` of some pixels in a row, and the `x` after the last. */
export type Span = [from: number, to: number];

/** An area where the part has taken it. */
export interface PlacedArea {
  /** Points whose bounds are those of the area. */
  extremes: Point[];
  /** The pixels of a row whose middles lie in it, from the left. */
  spansAt(row: number): Span[];
}

const spanOf = (from: number, to: number): Span => [Math.round(from), Math.round(to)];

export function placed(area: Exclude<Area, { shape: 'line' }>, pose: Pose): PlacedArea {
  if (area.shape === 'rectangle') {
    const corners = cornersOf(area).map((corner) => moved(corner, pose));
    return {
      extremes: corners,
      spansAt(row) {
        const xs = crossings(corners, row + 0.5);
        return xs.length > 0 ? [spanOf(Math.min(...xs), Math.max(...xs))] : [];
      },
    };
  }
  const { x, y } = moved(area, pose);
  const { scale = 1 } = pose;
  const [radius, inner] = [scale * area.radius, scale * (area.inner_radius ?? 0)];
  return {
    extremes: [-radius, radius].map((shift) => ({ x: x + shift, y: y + shift })),
    spansAt(row) {
      const [outer = 0, hole = 0] = [radius, inner].map((r) =>
        Math.sqrt(Math.max(0, r * r - (row + 0.5 - y) ** 2)),
      );
      if (Math.round(x - hole) === Math.round(x + hole)) return [spanOf(x - outer, x + outer)];
      return [spanOf(x - outer, x - hole), spanOf(x + hole, x + outer)];
    },
  };
}

/** The pixels whose middles lie in an area, which for null is the image. Null if it leaves the image. */
export function runsOf(
  area: Area | null,
  pose: Pose,
  image: { width: number; height: number },
): Runs | null {
  const runs = new Runs();
  if (area && area.shape !== 'line') {
    const { extremes, spansAt } = placed(area, pose);
    if (!extremes.every(({ x, y }) => isInside(image, x, y))) return null;
    const ys = extremes.map(({ y }) => y);
    const bottom = Math.min(image.height, Math.max(...ys));
    for (let row = Math.max(0, Math.round(Math.min(...ys))); row < bottom; row++) {
      for (const [from, to] of spansAt(row))
        runs.add(row, Math.max(0, from), Math.min(image.width, to));
    }
  } else for (let row = 0; row < image.height; row++) runs.add(row, 0, image.width);
  return runs.length > 0 ? runs : null;
}

/** The pixels of `within` whose samples are from `low` to `high`. */
export function runsBetween(
  { data, width }: { data: ArrayLike<number>; width: number },
  within: Runs,
  low: number,
  high: number,
): Runs {
  const runs = new Runs();
  const span = high - low;
  if (span < 0) return runs;
  within.forEach((y, from, to) => {
    const row = y * width;
    const end = row + to;
    for (let at = row + from; at < end; ) {
      while (at < end && (data[at]! - low) >>> 0 > span) at++;
      const first = at;
      while (at < end && (data[at]! - low) >>> 0 <= span) at++;
      runs.add(y, first - row, at - row);
    }
  });
  return runs;
}
