import type { Trend } from '../../../shared/contract/results.ts';

/** The deviation is that of all the points, so this Cpk is what some call Ppk. */
export function spreadOf(points: Trend['points']): Pick<Trend, 'mean' | 'deviation' | 'cpk'> {
  const newest = points.at(-1);
  if (!newest) return { mean: null, deviation: null, cpk: null };
  const mean = points.reduce((sum, { value }) => sum + value, 0) / points.length;
  if (points.length < 2) return { mean, deviation: null, cpk: null };
  const deviation = Math.sqrt(
    points.reduce((sum, { value }) => sum + (value - mean) ** 2, 0) / (points.length - 1),
  );
  const room = Math.min(mean - (newest.min ?? -Infinity), (newest.max ?? Infinity) - mean);
  const cpk = deviation > 1e-9 ? room / (3 * deviation) : Infinity;
  return { mean, deviation, cpk: Number.isFinite(cpk) ? cpk : null };
}
