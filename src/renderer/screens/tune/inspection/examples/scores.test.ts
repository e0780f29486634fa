import { expect, test } from 'vitest';
import { marksOf, tallyOf, ticksFor } from './scores.ts';

const known = (name, label, score, isTaught = false) => ({ name, label, score, isTaught });

test('a taught good image counts once, with its held-out score, and a taught bad one as a miss', () => {
  const marks = marksOf(
    [{ name: 'seen', score: 110 }],
    [known('seen', 'good', 5, true), known('pit', 'bad', 6, true), known('lost', 'good', null)],
  );
  expect(marks).toEqual([
    { row: 'taught', name: 'seen', score: 110 },
    { row: 'bad', name: 'pit', score: 6 },
  ]);
  expect(tallyOf(marks, 100)).toEqual({ wrong: 2, total: 2 });
  expect(tallyOf(marks, 110)).toEqual({ wrong: 1, total: 2 });
});

test('the axis holds the limit, but not every gross defect', () => {
  expect(ticksFor([{ score: 80 }], 100)).toEqual([0, 100, 200]);
  expect(ticksFor([{ score: 80 }], 250).at(-1)).toBe(300);
  expect(ticksFor([{ score: 9000 }], 100).at(-1)).toBe(500);
});
