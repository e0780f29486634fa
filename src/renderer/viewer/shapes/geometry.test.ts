import { expect, test } from 'vitest';
import { shiftAsTaught } from './geometry.ts';

test('a drag on a part that is turned and enlarged is turned and shrunk back', () => {
  const { x, y } = shiftAsTaught({ x: 0, y: 30 }, { x: 70, y: 9, angle: Math.PI / 2, scale: 1.5 });
  expect(x).toBeCloseTo(20);
  expect(y).toBeCloseTo(0);
});
