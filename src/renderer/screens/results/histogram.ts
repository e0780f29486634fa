import type { Trend } from '../../../shared/contract/results.ts';

/** What the axis must show: all values and their limits, with a margin. */
export function spanOf(points: Trend['points']): [number, number] {
  const all = points.flatMap(({ value, min, max }) => [value, min ?? value, max ?? value]);
  const [least, most] = [Math.min(...all), Math.max(...all)];
  const margin = (most - least) * 0.06 || 1;
  return [least - margin, most + margin];
}

/** The middles of equal bins over the span, and how many values each has. */
export function histogramOf(
  points: Trend['points'],
  bins: number,
): [middles: number[], counts: number[]] {
  const [from, to] = spanOf(points);
  const width = (to - from) / bins;
  const counts = new Array<number>(bins).fill(0);
  for (const { value } of points) {
    const bin = Math.min(bins - 1, Math.floor((value - from) / width));
    counts[bin] = (counts[bin] ?? 0) + 1;
  }
  return [counts.map((_, bin) => from + (bin + 0.5) * width), counts];
}
