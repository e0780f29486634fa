import { type Area, boxOf, moved, type Pose } from '../../../sdk-worker.ts';
import { type Grey, sampleAt } from '../pixels/grey.ts';
import type { Box } from '../pixels/taught.ts';

/** The side of a cell, in pixels of the picture. */
export const CELL = 4;
/** Bounds the time, the memory and the taught file, however large the region is. */
const MOST_PIXELS = 2 ** 16;
/** Single pixels hold more of the camera's noise than of the surface. */
const LEAST_SHRINK = 2;

/**
 * The tool works on a picture of `box` that is smaller than the image, and gives a score to each cell
 * of that picture. The box lies where the part was taught.
 */
export interface Grid {
  box: Box;
  columns: number;
  rows: number;
}

export function gridOver(region: Area | null, image: { width: number; height: number }): Grid {
  const box = region ? boxOf(region) : { x: 0, y: 0, width: image.width, height: image.height };
  const shrink = Math.max(LEAST_SHRINK, Math.sqrt((box.width * box.height) / MOST_PIXELS));
  const cellsIn = (length: number): number => Math.max(1, Math.round(length / shrink / CELL));
  return { box, columns: cellsIn(box.width), rows: cellsIn(box.height) };
}

/** Whether a grid that was read from a file can be one that `gridOver` has made. */
export function isSound({ box, columns, rows }: Grid): boolean {
  const isCount = (count: number): boolean => Number.isInteger(count) && count > 0;
  const hasBox = Number.isFinite(box?.x + box?.y) && box.width > 0 && box.height > 0;
  return hasBox && isCount(columns) && isCount(rows) && columns * rows <= MOST_PIXELS;
}

/** The box turned back to how the part was taught, and shrunk by averaging. It is in grey levels. */
export function pictureOf(grey: Grey, { box, columns, rows }: Grid, pose: Pose): Uint8Array {
  const [width, height] = [columns * CELL, rows * CELL];
  // A sample between the pixels averages two of them each way.
  const samples = Math.max(1, Math.ceil(box.width / width / 2 - 0.1));
  const [across, down] = [box.width / width / samples, box.height / height / samples];
  const { angle, scale = 1 } = pose;
  const [stepX, stepY] = [across * scale * Math.cos(angle), across * scale * Math.sin(angle)];
  const sums = new Float32Array(width * height);
  for (let line = 0; line < height * samples; line++) {
    let { x, y } = moved({ x: box.x + across / 2, y: box.y + (line + 0.5) * down }, pose);
    const first = Math.floor(line / samples) * width;
    for (let at = first; at < first + width; at++) {
      for (let sample = 0; sample < samples; sample++, x += stepX, y += stepY)
        sums[at]! += sampleAt(grey, x, y);
    }
  }
  const perSum = 1 / (grey.level * samples ** 2);
  const picture = new Uint8Array(sums.length);
  for (let at = 0; at < sums.length; at++) picture[at] = sums[at]! * perSum + 0.5;
  return picture;
}
