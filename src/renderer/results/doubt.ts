import type { ToolOutcome } from '../../shared/contract/inspection.ts';

/** Half as much again as the limit that a tool sets itself. Good parts seldom score more, and plain defects do. */
const DOUBTFUL_SCORE = 150;

/** The highest score that a tool gave a part, if that is too high to take the part for good unasked. */
export function doubtfulScoreOf({
  measurements,
  places = [],
}: Pick<ToolOutcome, 'measurements' | 'places'>): number | undefined {
  const highest = Math.max(
    measurements.find(({ name }) => name === 'score')?.value ?? 0,
    ...places.map(({ values }) => values.score ?? 0),
  );
  return highest > DOUBTFUL_SCORE ? highest : undefined;
}
