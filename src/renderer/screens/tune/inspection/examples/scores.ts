import type { KnownScore, ShownExample } from '../../../../../shared/contract/examples.ts';

export const ROWS = ['taught', 'good', 'bad'] as const;
export type Row = (typeof ROWS)[number];

export interface Mark {
  row: Row;
  name: string;
  score: number;
}

/**
 * A known good image that was taught is left out: the tool has seen it, and it is among the taught
 * ones with its held-out score. A known bad one stays, since the tool would really miss it.
 */
export function marksOf(
  examples: Pick<ShownExample, 'name' | 'score'>[],
  known: KnownScore[],
): Mark[] {
  const unseen = known.filter(({ label, isTaught }) => label === 'bad' || !isTaught);
  return [
    ...examples.map(({ name, score }) => ({ row: 'taught' as const, name, score })),
    ...unseen.map(({ label, name, score }) => ({ row: label, name, score })),
  ].filter((mark): mark is Mark => mark.score !== null);
}

/** A score above the limit is a reject. */
export const isMisjudged = ({ row, score }: Mark, limit: number): boolean =>
  score > limit !== (row === 'bad');

/** How many of these marks the limit would judge wrongly. */
export function tallyOf(marks: Mark[], limit: number): { wrong: number; total: number } {
  return { wrong: marks.filter((mark) => isMisjudged(mark, limit)).length, total: marks.length };
}

const TICK = 100;
const [LEAST_TOP, MOST_TOP] = [200, 500];

/** The scores that are written along the axis. One gross defect must not squeeze all else to the left. */
export function ticksFor(marks: Mark[], limit: number): number[] {
  const highest = Math.min(MOST_TOP, Math.max(LEAST_TOP, ...marks.map(({ score }) => score)));
  const top = Math.max(highest, limit);
  const step = TICK * Math.ceil(top / MOST_TOP);
  return Array.from({ length: Math.ceil(top / step) + 1 }, (_, at) => at * step);
}
