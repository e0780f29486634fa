import { expect, test } from 'vitest';
import { doubtAbout } from './doubt.ts';

/** A `~` is read with little confidence, and a `?` with none. */
function doubtOf(print) {
  const confidenceOf = (text) => ({ '~': 30, '?': 0 })[text] ?? 99;
  const reading = print
    .split('\n')
    .map((line) => [...line].map((text) => ({ text, confidence: confidenceOf(text) })));
  return doubtAbout(reading, { min_confidence: 60 });
}

test('a doubtful character is numbered through all lines, as a wrong one is', () => {
  expect(doubtOf('LOT 4\n7~1').failure.text).toBe('Character 6 of "LOT 4 7~1" is doubtful');
});

test('rejects are counted under one fault, whichever character and text it was', () => {
  expect(['A~', '~B1', 'A?', '?B1'].map((print) => doubtOf(print).fault.text)).toEqual([
    'The print is doubtful',
    'The print is doubtful',
    'A character is missing or not allowed',
    'A character is missing or not allowed',
  ]);
});
