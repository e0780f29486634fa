import { expect, test } from 'vitest';
import { legible } from './labels.ts';

test('of labels that would cover each other, that of the failed place is drawn', () => {
  const label = (text, x, y, failed = false) => ({ text, x, y, width: 20, failed });
  const labels = [label('1', 0, 0), label('2', 15, 0, true), label('3', 35, 0), label('4', 15, 17)];
  expect(legible(labels, 17).map(({ text }) => text)).toEqual(['2', '3', '4']);
});
