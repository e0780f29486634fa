import type { Look, Region } from '../../../shared/frames.ts';
import { type Image, pixelFormats, type Samples, samplesOf } from '../image.ts';
import { cutTo } from '../pixels/measure.ts';

interface Size {
  width: number;
  height: number;
}

/** A part of an image, and the size in pixels at which it is shown. */
export interface Cut extends Size {
  region: Region;
}

/** Cuts the region to the image, and fits it into the room without ever enlarging it. */
export function fitView(image: Size, wanted: Region | null, room: Size): Cut {
  const region = cutTo(image, wanted);
  const { width, height } = region;
  const scale = Math.min(1, room.width / width, room.height / height);
  return {
    region,
    width: Math.max(1, Math.round(width * scale)),
    height: Math.max(1, Math.round(height * scale)),
  };
}

/**
 * The cut at 8 bits, with the image's channels. Each pixel is the mean of exactly the area that it
 * covers, so fine texture does not turn into moiré and a thin scratch does not vanish.
 */
export function renderPreview(
  image: Image,
  cut: Cut,
  range?: Look['range'],
): Uint8Array<ArrayBuffer> {
  const { region, width, height } = cut;
  const { channels, bits } = pixelFormats[image.format];
  const samples = samplesOf(image);
  const preview = new Uint8Array(width * height * channels);
  const rowLength = region.width * channels;
  const rowStart = (y: number): number => ((region.y + y) * image.width + region.x) * channels;

  if (bits === 8 && !range && width === region.width && height === region.height) {
    for (let y = 0; y < height; y++) {
      preview.set(samples.subarray(rowStart(y), rowStart(y) + rowLength), y * rowLength);
    }
    return preview;
  }

  const stepY = region.height / height;
  const [black, white] = range ?? [0, 2 ** bits - 1];
  const gain = 255 / (white - black);
  const toMean = gain / (stepY * (region.width / width));
  // One pixel longer than the row, for the last pixel's share of nothing.
  const sums = new Float32Array(rowLength + channels);
  for (let y = 0; y < height; y++) {
    const top = y * stepY;
    const bottom = Math.min(top + stepY, region.height);
    sums.fill(0);
    for (let row = Math.floor(top); row < bottom; row += 2) {
      const upperShare = Math.min(row + 1, bottom) - Math.max(row, top);
      const lowerShare = Math.max(0, Math.min(row + 2, bottom) - (row + 1));
      const upper = samples.subarray(rowStart(row), rowStart(row) + rowLength);
      const lower = lowerShare > 0 ? samples.subarray(rowStart(row + 1)) : upper;
      addRows(sums, upper, upperShare * toMean, lower, lowerShare * toMean);
    }
    const target = preview.subarray(y * width * channels, (y + 1) * width * channels);
    for (let channel = 0; channel < channels; channel++) {
      narrowRow(sums, target, channel, channels, 0.5 - black * gain);
    }
  }
  return preview;
}

/** Two rows at a time, which halves the passes over the sums. */
function addRows(sums: Float32Array, a: Samples, shareA: number, b: Samples, shareB: number): void {
  const { length } = a;
  for (let at = 0; at < length; at++) {
    sums[at] = (sums[at] as number) + (a[at] as number) * shareA + (b[at] as number) * shareB;
  }
}

/** A pixel is the difference of the row's running total at its two borders. */
function narrowRow(
  sums: Float32Array,
  target: Uint8Array,
  first: number,
  stride: number,
  offset: number,
): void {
  const step = (sums.length - stride) / target.length;
  let column = 0;
  let whole = 0;
  let before = 0;
  for (let at = first, border = step; at < target.length; at += stride, border += step) {
    for (const last = border | 0; column < last; column++) {
      whole += sums[column * stride + first] as number;
    }
    const total = whole + (border - column) * (sums[column * stride + first] as number);
    target[at] = Math.max(0, Math.min(255, (total - before + offset) | 0));
    before = total;
  }
}
