import type { AreaMeasures, Line, Region } from '../../../shared/frames.ts';
import { type Image, pixelFormats, samplesOf } from '../image.ts';

const BINS = 256;
/** Of a larger area, only every few rows are read. */
const MOST_PIXELS = 300_000;
const MOST_PROFILE_POINTS = 1024;
const GLINT_SHARE = 0.005;

/** The part of the region that lies in the image, or its nearest pixel. Null is all of it. */
export function cutTo(image: { width: number; height: number }, wanted: Region | null): Region {
  const x = Math.min(wanted?.x ?? 0, image.width - 1);
  const y = Math.min(wanted?.y ?? 0, image.height - 1);
  const width = Math.min(wanted?.width ?? image.width, image.width - x);
  const height = Math.min(wanted?.height ?? image.height, image.height - y);
  return { x, y, width, height };
}

/** A sensor's 12 bits may come in 16, and then never reach the very top. So the top bin counts. */
export function clipLevels({ format }: Image): { low: number; high: number } {
  const bin = 2 ** pixelFormats[format].bits / BINS;
  return { low: 0, high: bin * (BINS - 1) };
}

export function measureArea(image: Image, wanted: Region | null): AreaMeasures {
  const area = cutTo(image, wanted);
  const { channels, bits } = pixelFormats[image.format];
  const samples = samplesOf(image);
  const { low, high } = clipLevels(image);
  const counts = new Uint32Array(BINS * channels);
  let [count, sum, min, max, dark, bright] = [0, 0, Infinity, 0, 0, 0];
  for (const start of rowStarts(image, area)) {
    for (let channel = 0; channel < channels; channel++) {
      const end = start + area.width * channels;
      for (let at = start + channel; at < end; at += channels) {
        const value = samples[at] as number;
        const bin = channel * BINS + Math.min(value >> (bits - 8), BINS - 1);
        counts[bin] = (counts[bin] as number) + 1;
        sum += value;
        if (value < min) min = value;
        if (value > max) max = value;
        if (value <= low) dark++;
        if (value >= high) bright++;
      }
    }
    count += area.width * channels;
  }
  return {
    histograms: Array.from({ length: channels }, (_, channel) => [
      ...counts.subarray(channel * BINS, (channel + 1) * BINS),
    ]),
    mean: sum / count,
    min,
    max,
    clippedLow: dark / count,
    clippedHigh: bright / count,
    focus: focusScore(image, area, sum / count),
  };
}

function rowStarts(image: Image, { x, y, width, height }: Region): number[] {
  const { channels } = pixelFormats[image.format];
  // Odd, so that a pattern of two rows is not missed.
  const step = Math.ceil((width * height) / MOST_PIXELS) | 1;
  const rows = Math.ceil(height / step);
  return Array.from({ length: rows }, (_, row) => ((y + row * step) * image.width + x) * channels);
}

/**
 * The root mean square of the difference over two pixels, across and down, in percent of the mean.
 * Dividing by the mean keeps more light from passing for better focus. Colour goes by its green.
 */
function focusScore(image: Image, area: Region, mean: number): number {
  const inner = { ...area, width: area.width - 2, height: area.height - 2 };
  if (inner.width < 1 || inner.height < 1 || mean === 0) return 0;
  const { channels } = pixelFormats[image.format];
  const samples = samplesOf(image);
  const [across, down] = [2 * channels, 2 * channels * image.width];
  const starts = rowStarts(image, inner);
  let sum = 0;
  for (const start of starts) {
    const end = start + inner.width * channels;
    for (let at = start + (channels >> 1); at < end; at += channels) {
      const dx = (samples[at + across] as number) - (samples[at] as number);
      const dy = (samples[at + down] as number) - (samples[at] as number);
      sum += dx * dx + dy * dy;
    }
  }
  return (100 * Math.sqrt(sum / (starts.length * inner.width))) / mean;
}

/** From 0 to 1: the level that only glints exceed, in the brightest channel. */
export function highlightLevel(image: Image, area: Region | null): number {
  const levels = measureArea(image, area).histograms.map((histogram) => {
    let left = GLINT_SHARE * histogram.reduce((total, count) => total + count);
    return histogram.findLastIndex((count) => {
      left -= count;
      return left < 0;
    });
  });
  return Math.max(...levels) / (BINS - 1);
}

/** For each channel, the nearest pixels' values at even steps from one end to the other. */
export function profileOf(image: Image, { from, to }: Line): number[][] {
  const { channels } = pixelFormats[image.format];
  const samples = samplesOf(image);
  const pixels = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) + 1;
  const length = Math.min(pixels, MOST_PROFILE_POINTS);
  const places = Array.from({ length }, (_, index) => {
    const share = index / Math.max(1, length - 1);
    const x = Math.min(Math.round(from.x + (to.x - from.x) * share), image.width - 1);
    const y = Math.min(Math.round(from.y + (to.y - from.y) * share), image.height - 1);
    return (y * image.width + x) * channels;
  });
  return Array.from({ length: channels }, (_, channel) =>
    places.map((at) => samples[at + channel] as number),
  );
}

/** The region's samples, row by row. */
export function valuesIn(image: Image, { x, y, width, height }: Region): number[] {
  const { channels } = pixelFormats[image.format];
  const samples = samplesOf(image);
  return Array.from({ length: height }, (_, row) => {
    const start = ((y + row) * image.width + x) * channels;
    return [...samples.subarray(start, start + width * channels)];
  }).flat();
}
