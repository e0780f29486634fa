import { expect, test } from 'vitest';
import { changesFor } from './values.ts';

test('a second limit that is entered before the first has come back does not wipe it out', () => {
  const around = { path: ['limits'], value: {} };
  const upper = { path: ['limits', 'max'], enclosing: [around] };
  const lower = { path: ['limits', 'min'], value: 11 };
  const elsewhere = { path: ['scale', 'mm'], value: 5 };
  const own = { path: upper.path, value: 12 };
  expect(changesFor(upper, 12, {}, [lower, elsewhere])).toEqual([around, lower, own]);
  expect(changesFor(upper, 12, { limits: { min: 11 } }, [lower])).toEqual([own]);
});
