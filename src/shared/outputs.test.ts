import { expect, test } from 'vitest';
import { FREE_OUTPUT, withOutput, withoutOutput } from './outputs.ts';

const sent = ['a.x', 'b.x', 'c.x'];

test('freeing a place shifts no other, and the next measurement takes it', () => {
  const freed = withoutOutput(sent, 0, 3);
  expect(freed).toEqual([FREE_OUTPUT, 'b.x', 'c.x']);
  expect(withOutput(withOutput(freed, 'd.x'), 'e.x')).toEqual(['d.x', 'b.x', 'c.x', 'e.x']);
});

test("a last place stays once it is committed, since the next inspection's values follow it", () => {
  expect(withoutOutput(sent, 2, 3)).toEqual(['a.x', 'b.x', FREE_OUTPUT]);
  expect(withoutOutput(sent, 2, 2)).toEqual(['a.x', 'b.x']);
});
