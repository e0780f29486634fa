import { expect, test } from 'vitest';
import { parseFrom, parseMidday, parseTo } from './times.ts';

test('a day that the month lacks is refused, and not taken for one of the next', () => {
  for (const parse of [parseFrom, parseMidday, parseTo]) {
    for (const text of ['2026-02-29', '2026-04-31T06:00']) expect(() => parse(text)).toThrow();
    expect(new Date(parse('2028-02-29')).getDate()).toBe(29);
  }
});

test('the day of a part is taken at noon, far from the grace period around midnight', () => {
  expect(new Date(parseMidday('2026-03-01')).getHours()).toBe(12);
});
