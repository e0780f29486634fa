import type { Point } from './areas.ts';

/** A lens as OpenCV models it, but with the first pixel's middle at 0.5. */
export interface Lens {
  fx: number;
  fy: number;
  cx: number;
  cy: number;
  /** k1, k2, p1, p2, k3, k4, k5, k6. Those that are left out are 0. */
  distortion: number[];
  /**
   * How far from its axis the model is trusted, in focal lengths as the image shows them. Beyond the
   * boards that it was fitted to, a polynomial soon says anything.
   */
  reach?: number;
}

/** Where the pixels of an image lie, in millimetres, on the plane in which parts are measured. */
export interface Plane {
  /** Null for one that does not distort. */
  lens: Lens | null;
  /** 3x3, row by row: from pixels that are free of distortion to millimetres. */
  homography: number[];
}

const MOST_ROUNDS = 100;
const CLOSE_ENOUGH = 1e-10;
const LONGEST_STEP = 0.2;
const NUDGE = 1e-7;
const NOWHERE: Point = { x: Number.NaN, y: Number.NaN };

/** Both are in units of the focal length, from the lens's axis. */
function distorted({ x, y }: Point, distortion: number[]): Point {
  const [k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0, k4 = 0, k5 = 0, k6 = 0] = distortion;
  const r2 = x * x + y * y;
  const radial = (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)));
  return {
    x: x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x),
    y: y * radial + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y,
  };
}

/** Where the lens shows what a perfect one would show at this pixel. */
export function throughLens({ fx, fy, cx, cy, distortion }: Lens, pixel: Point): Point {
  const { x, y } = distorted({ x: (pixel.x - cx) / fx, y: (pixel.y - cy) / fy }, distortion);
  return { x: cx + fx * x, y: cy + fy * y };
}

/** One step of Newton's method. Undefined where the model folds back on itself. */
function stepTowards(seen: Point, from: Point, distortion: number[]): Point | undefined {
  const here = distorted(from, distortion);
  const right = distorted({ x: from.x + NUDGE, y: from.y }, distortion);
  const below = distorted({ x: from.x, y: from.y + NUDGE }, distortion);
  const [xx, yx] = [(right.x - here.x) / NUDGE, (right.y - here.y) / NUDGE];
  const [xy, yy] = [(below.x - here.x) / NUDGE, (below.y - here.y) / NUDGE];
  const determinant = xx * yy - xy * yx;
  if (!(determinant > 0 && xx + yy > 0)) return undefined;
  const [dx, dy] = [seen.x - here.x, seen.y - here.y];
  return { x: (yy * dx - xy * dy) / determinant, y: (xx * dy - yx * dx) / determinant };
}

/** The reverse of `throughLens`. Not a number where the lens's model has no answer, or is not trusted. */
export function withoutLens({ fx, fy, cx, cy, distortion, reach }: Lens, pixel: Point): Point {
  const seen = { x: (pixel.x - cx) / fx, y: (pixel.y - cy) / fy };
  if (reach !== undefined && Math.hypot(seen.x, seen.y) > reach) return NOWHERE;
  // Short steps outwards from the axis cannot leap over a fold, beyond which lie false answers.
  let [x, y] = [0, 0];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const step = stepTowards(seen, { x, y }, distortion);
    if (!step) break;
    const length = Math.hypot(step.x, step.y);
    const share = Math.min(1, LONGEST_STEP / length);
    x += share * step.x;
    y += share * step.y;
    if (length < CLOSE_ENOUGH) return { x: cx + fx * x, y: cy + fy * y };
  }
  return NOWHERE;
}

export function projected(homography: number[], { x, y }: Point): Point {
  const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, i = 0] = homography;
  const depth = g * x + h * y + i;
  return { x: (a * x + b * y + c) / depth, y: (d * x + e * y + f) / depth };
}

/** The reverse of a homography, up to a factor that makes no difference. */
export function reversed(homography: number[]): number[] {
  const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, i = 0] = homography;
  return [
    [e * i - f * h, c * h - b * i, b * f - c * e],
    [f * g - d * i, a * i - c * g, c * d - a * f],
    [d * h - e * g, b * g - a * h, a * e - b * d],
  ].flat();
}

/** The homography that does `first` and then `second`. */
export function chained(first: number[], second: number[]): number[] {
  return first.map((_, index) => {
    const column = index % 3;
    const term = (k: number): number =>
      (second[index - column + k] ?? 0) * (first[3 * k + column] ?? 0);
    return term(0) + term(1) + term(2);
  });
}

/** From pixels to millimetres. With no plane, the point stays as it is. */
export function toPlane(plane: Plane | undefined, { x, y }: Point): Point {
  if (!plane) return { x, y };
  return projected(plane.homography, plane.lens ? withoutLens(plane.lens, { x, y }) : { x, y });
}

/** The reverse of `toPlane`. */
export function toImage(plane: Plane | undefined, { x, y }: Point): Point {
  if (!plane) return { x, y };
  const pixel = projected(reversed(plane.homography), { x, y });
  return plane.lens ? throughLens(plane.lens, pixel) : pixel;
}

/** The square millimetres that a pixel covers there. */
export function pixelAreaAt(plane: Plane, { x, y }: Point): number {
  const at = (dx: number, dy: number): Point => toPlane(plane, { x: x + dx, y: y + dy });
  const [left, right, top, bottom] = [at(-0.5, 0), at(0.5, 0), at(0, -0.5), at(0, 0.5)];
  return Math.abs(
    (right.x - left.x) * (bottom.y - top.y) - (right.y - left.y) * (bottom.x - top.x),
  );
}
