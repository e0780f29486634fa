import type { Point } from '../../../sdk-worker.ts';
import { type Grey, sampleAt } from '../pixels/grey.ts';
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

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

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

/** A box of a picture with `across` turned to the right, and the way back from a point of that. */
export function turned(
  picture: Picture,
  box: Box,
  across: Point,
): { upright: Picture; back(point: Point): Point } {
  const [cos, sin] = [Math.abs(across.x), Math.abs(across.y)];
  const width = Math.ceil(box.width * cos + box.height * sin);
  const height = Math.ceil(box.width * sin + box.height * cos);
  const back = ({ x, y }: Point): Point => ({
    x: box.x + box.width / 2 + (x - width / 2) * across.x - (y - height / 2) * across.y,
    y: box.y + box.height / 2 + (x - width / 2) * across.y + (y - height / 2) * across.x,
  });
  const grey = { width: picture.width, height: picture.height, data: picture.data, level: 1 };
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const start = back({ x: 0.5, y: y + 0.5 });
    for (let x = 0; x < width; x++)
      data[y * width + x] = sampleAt(grey, start.x + x * across.x, start.y + x * across.y);
  }
  return { upright: { width, height, data }, back };
}

/** What a picture has within `reach` of a point, each way. */
export function boxAround({ width, height }: Picture, middle: Point, reach: number): Box {
  const [x, y] = [Math.max(0, middle.x - reach), Math.max(0, middle.y - reach)];
  const right = Math.min(width, middle.x + reach);
  const bottom = Math.min(height, middle.y + reach);
  return { x, y, width: right - x, height: bottom - y };
}
