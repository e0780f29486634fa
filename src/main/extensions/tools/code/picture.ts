import type { Point } from '../../../sdk-worker.ts';
import type { Grey } from '../pixels/grey.ts';
import type { runsOf } from '../pixels/runs.ts';

/** Grey, with one byte a pixel. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8Array;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** The box around a region. What lies outside the region is white. */
export function pictureOf(grey: Grey, within: NonNullable<ReturnType<typeof runsOf>>): Picture {
  const { x, y, width, height } = within.bounds;
  const data = new Uint8Array(width * height).fill(255);
  within.forEach((row, from, to) => {
    const samples = grey.data.subarray(row * grey.width + from, row * grey.width + to);
    const start = (row - y) * width + from - x;
    if (grey.level === 1) data.set(samples, start);
    else
      for (let at = 0; at < samples.length; at++)
        data[start + at] = Math.round(samples[at]! / grey.level);
  });
  return { width, height, data };
}

export function negativeOf({ width, height, data }: Picture): Picture {
  const negative = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at++) negative[at] = 255 - data[at]!;
  return { width, height, data: negative };
}

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const middleOf = (points: Point[]): Point => ({
  x: points.reduce((sum, { x }) => sum + x, 0) / points.length,
  y: points.reduce((sum, { y }) => sum + y, 0) / points.length,
});

/** Whether a point lies in a convex outline, or within `margin` pixels of it. */
export function encloses(corners: Point[], { x, y }: Point, margin = 0): boolean {
  const sides = corners.map((from, at) => {
    const to = corners[(at + 1) % corners.length]!;
    const cross = (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
    return cross / (distance(from, to) || 1);
  });
  return sides.every((side) => side >= -margin) || sides.every((side) => side <= margin);
}
