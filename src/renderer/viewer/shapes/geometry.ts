import type { Pose } from '../../../shared/areas.ts';
import type { Region } from '../../../shared/frames.ts';
import { inverse, moved } from '../../../shared/poses.ts';
import type { Point, Size } from '../viewport.ts';

const clamp = (value: number, max: number): number => Math.min(Math.max(Math.round(value), 0), max);

/** The nearest pixel of the image. */
export function pixelIn({ width, height }: Size, { x, y }: Point): Point {
  return { x: clamp(x, width - 1), y: clamp(y, height - 1) };
}

/** The region between two corners, cut to the image, and never empty. */
export function regionBetween(image: Size, a: Point, b: Point): Region {
  const { x, y } = pixelIn(image, { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y) });
  const width = Math.max(1, clamp(Math.max(a.x, b.x), image.width) - x);
  const height = Math.max(1, clamp(Math.max(a.y, b.y), image.height) - y);
  return { x, y, width, height };
}

/** It keeps its size, and stops at the image's edges. */
export function movedRegion(image: Size, region: Region, shift: Point): Region {
  const x = clamp(region.x + shift.x, Math.max(0, image.width - region.width));
  const y = clamp(region.y + shift.y, Math.max(0, image.height - region.height));
  return { ...region, x, y };
}

export function middleOf(image: Size, share: number): Region {
  const corner = (sign: number): Point => ({
    x: (image.width * (1 + sign * share)) / 2,
    y: (image.height * (1 + sign * share)) / 2,
  });
  return regionBetween(image, corner(-1), corner(1));
}

export const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });

/** A shift in the image, in pixels of the part as it was taught. */
export const shiftAsTaught = (shift: Point, pose: Pose): Point =>
  moved(shift, inverse({ ...pose, x: 0, y: 0 }));

/** The point, pushed away from the middle to at least this distance. The middle itself stays. */
export function heldOff(point: Point, middle: Point, least: number): Point {
  const [x, y] = [point.x - middle.x, point.y - middle.y];
  const distance = Math.hypot(x, y);
  if (distance >= least || distance < 0.01) return point;
  return plus(middle, { x: (x * least) / distance, y: (y * least) / distance });
}
