import { join } from 'node:path';
import { expect, test } from 'vitest';
import { breaks, countedByPart } from './compare.js';
import { readJson } from './visits/index.js';

test('a new field is no break, at any depth', () => {
  expect(breaks({ rows: [{ id: 1 }] }, { rows: [{ id: 1, batch: 2 }], more: true })).toEqual([]);
});

test.for([
  [{ a: { b: 1 } }, { a: { b: 2 } }, 'a › b was 1, and is 2'],
  [{ a: 1 }, { a: '1' }, 'a was 1, and is "1"'],
  [{ a: null }, {}, 'a was null, and is gone'],
  [{ a: {} }, { a: null }, 'a was {}, and is null'],
  [{ a: [1] }, { a: [1, 2] }, 'a had 1 entries, and has 2'],
  [{ a: [1, 2] }, { a: [1, 3] }, 'a › 1 was 2, and is 3'],
])('%j is not kept by %j', ([released, today, message]) => {
  expect(breaks(released, today)).toEqual([message]);
});

test('counting by the part changes the counts of two inspections, and nothing else', () => {
  const fixtures = join(import.meta.dirname, '0.1.0');
  const released = readJson(fixtures, 'records/results.json');
  const expected = countedByPart(released, readJson(fixtures, 'facts.json').parts);

  expect({ ...expected, counts: null }).toEqual({ ...released, counts: null });
  for (const filter of ['recipeId=plate', 'recipeId=cap', 'recipeId=lid', 'code=T-8'])
    expect(expected.counts[filter]).toEqual(released.counts[filter]);
  expect(released.counts['recipeId=pair'].tally).toMatchObject([{ total: 32, failed: 14 }]);
  expect(expected.counts['recipeId=pair'].tally).toMatchObject([{ total: 16, failed: 10 }]);
});
