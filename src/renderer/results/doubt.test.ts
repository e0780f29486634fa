import { expect, test } from 'vitest';
import { doubtfulScoreOf } from './doubt.ts';

const scored = (value, ...ofPlaces) => ({
  measurements: [{ name: 'score', value }],
  places: ofPlaces.map((score) => ({ values: { score } })),
});

test('a score far above the limit is doubted, at whichever place it is', () => {
  expect(doubtfulScoreOf(scored(120))).toBeUndefined();
  expect(doubtfulScoreOf(scored(null))).toBeUndefined();
  expect(doubtfulScoreOf(scored(575))).toBe(575);
  expect(doubtfulScoreOf(scored(110, 110, null, 400))).toBe(400);
});
