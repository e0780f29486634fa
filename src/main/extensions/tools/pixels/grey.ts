import {
  type Image,
  phrase,
  pixelFormats,
  samplesOf,
  type ToolInput,
} from '../../../sdk-worker.ts';

export interface Grey {
  width: number;
  height: number;
  data: Uint8Array | Uint16Array;
  /** Samples for one grey level. Params count in levels from 0 to 255, at any depth. */
  level: number;
}

let last: { key: string; grey: Grey } | undefined;

function convert(image: Image): Grey {
  const { width, height, format } = image;
  const { channels, bits } = pixelFormats[format];
  const samples = samplesOf(image);
  const level = (2 ** bits - 1) / 255;
  if (channels === 1) return { width, height, data: samples, level };
  const data = bits === 8 ? new Uint8Array(width * height) : new Uint16Array(width * height);
  for (let at = 0, from = 0; at < data.length; at++, from += 3) {
    data[at] =
      (77 * samples[from]! + 150 * samples[from + 1]! + 29 * samples[from + 2]! + 128) >> 8;
  }
  return { width, height, data, level };
}

export function greyOf({ image, imageKey }: ToolInput<unknown>): Grey {
  if (last?.key !== imageKey) last = { key: imageKey, grey: convert(image) };
  return last.grey;
}

/** Between the pixels. Outside the image it is the nearest pixel. */
export function sampleAt({ width, height, data }: Grey, x: number, y: number): number {
  const u = Math.min(Math.max(x - 0.5, 0), width - 1.000001);
  const v = Math.min(Math.max(y - 0.5, 0), height - 1.000001);
  const left = u | 0;
  const top = v | 0;
  const at = top * width + left;
  const upper = data[at]! + (u - left) * (data[at + 1]! - data[at]!);
  const lower = data[at + width]! + (u - left) * (data[at + width + 1]! - data[at + width]!);
  return upper + (v - top) * (lower - upper);
}

export function isInside(
  { width, height }: { width: number; height: number },
  x: number,
  y: number,
): boolean {
  return x >= -0.5 && y >= -0.5 && x <= width + 0.5 && y <= height + 0.5;
}

/** What is not seen cannot be judged good. */
export const OUTSIDE = {
  measurements: {},
  failure: phrase('tool.region-outside', 'The region leaves the image'),
};
