import { expect, test } from 'vitest';
import { bestColumns } from './grid.ts';

test.each([
  [1, 1800, 1000, 1],
  [2, 1800, 1000, 2],
  [2, 900, 1700, 1],
  [4, 900, 680, 2],
  [6, 1800, 1000, 3],
])('%d cameras in %d by %d get %d columns', (count, width, height, columns) => {
  expect(bestColumns(count, { width, height })).toBe(columns);
});
