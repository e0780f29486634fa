/** The score at the limit that the tool sets itself. */
export const SCORE_AT_LIMIT = 100;

/** The highest distance among the cells that are looked at. */
export function peakOf(distances: Float32Array, cells: number[]): number {
  return cells.reduce((peak, cell) => Math.max(peak, distances[cell]!), 0);
}

function medianOf(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** The distance that good parts stay below, from the peaks of those that were held out. */
export function ownLimitOf(peaks: number[]): number {
  return Math.max(1, 1.6 * medianOf(peaks));
}
