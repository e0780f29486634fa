import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import sharp from 'sharp';

/** Reads what a canvas shows. `grid` is the mean colour of each of 4 by 4 cells of the picture. */
export function look(canvas) {
  return canvas.evaluate((element) => {
    const { width, height } = element;
    const copy = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    copy.drawImage(element, 0, 0);
    const { data } = copy.getImageData(0, 0, width, height);
    const words = new Uint32Array(data.buffer);
    const first = words.findIndex((word) => word !== 0);
    const last = words.findLastIndex((word) => word !== 0);
    if (first < 0) return { painted: false, hash: 0, brightness: 0, levels: 0, grid: [] };

    const [left, top] = [first % width, Math.floor(first / width)];
    const [across, down] = [(last % width) - left + 1, Math.floor(last / width) - top + 1];
    const sums = Array.from({ length: 16 }, () => [0, 0, 0, 0]);
    const histogram = new Array(256).fill(0);
    let hash = 0;
    for (let y = 0; y < down; y++) {
      for (let x = 0; x < across; x++) {
        const at = ((top + y) * width + left + x) * 4;
        const sum = sums[Math.floor((y * 4) / down) * 4 + Math.floor((x * 4) / across)];
        for (let channel = 0; channel < 3; channel++) sum[channel] += data[at + channel];
        sum[3]++;
        histogram[data[at + 1]]++;
        hash = (Math.imul(hash, 31) + words[at / 4]) | 0;
      }
    }
    const count = across * down;
    // The lower quartile lies on the belt, wherever the part happens to be.
    let below = 0;
    const brightness = histogram.findIndex((pixels) => {
      below += pixels;
      return below >= count / 4;
    });
    const grid = sums.map((sum) => sum.slice(0, 3).map((total) => Math.round(total / sum[3])));
    return { painted: true, hash, brightness, levels: histogram.filter(Boolean).length, grid };
  });
}

export async function firstPicture(canvas) {
  await expect.poll(async () => (await look(canvas)).painted).toBe(true);
  return look(canvas);
}

export async function expectMoving(canvas) {
  let before = await firstPicture(canvas);
  // Twice, since a resize alone changes the pixels once.
  for (let change = 0; change < 2; change++) {
    await expect.poll(async () => (await look(canvas)).hash).not.toBe(before.hash);
    before = await look(canvas);
  }
}

export function expectBrightness(canvas) {
  return expect.poll(async () => (await look(canvas)).brightness);
}

/** The largest difference, in levels, between the cells of a canvas and those of an image file. */
export async function differenceFrom(canvas, file) {
  const { data, info } = await sharp(file)
    .removeAlpha()
    .toColourspace('srgb')
    .raw()
    .toBuffer({ resolveWithObject: true });
  const sums = new Array(48).fill(0);
  for (let at = 0; at < data.length; at++) {
    const [x, y] = [Math.floor(at / 3) % info.width, Math.floor(at / 3 / info.width)];
    const cell = Math.floor((y * 4) / info.height) * 4 + Math.floor((x * 4) / info.width);
    sums[cell * 3 + (at % 3)] += data[at];
  }
  const shown = (await look(canvas)).grid.flat();
  const cellPixels = (info.width * info.height) / 16;
  return Math.max(...sums.map((sum, index) => Math.abs(sum / cellPixels - (shown[index] ?? 999))));
}

export const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
];

/** Writes a chart of four quarters, red and green above blue and white, into a new folder. */
export async function chartFolder(parent) {
  const folder = join(parent, 'chart');
  mkdirSync(folder);
  const raw = { width: 2, height: 2, channels: 3 };
  await sharp(Buffer.from([RED, GREEN, BLUE, WHITE].flat()), { raw })
    .resize(1600, 1200, { fit: 'fill', kernel: 'nearest' })
    .toFile(join(folder, 'chart.png'));
  return folder;
}

/** The colours in the picture's corners, in reading order. */
export function expectCorners(canvas) {
  return expect.poll(async () => {
    const { grid } = await look(canvas);
    return [0, 3, 12, 15].map((cell) => grid[cell]);
  });
}
