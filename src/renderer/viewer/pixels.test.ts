import { expect, test } from 'vitest';
import { expandGray, expandRgb } from './pixels.ts';

function rgbaOf(expand, bytes) {
  const target = new Uint32Array(2);
  expand(Uint8Array.from(bytes), target);
  return [...new Uint8Array(target.buffer)];
}

test('grey becomes opaque RGBA', () => {
  expect(rgbaOf(expandGray, [7, 255])).toEqual([7, 7, 7, 255, 255, 255, 255, 255]);
});

test('red and blue keep their places', () => {
  expect(rgbaOf(expandRgb, [200, 2, 3, 4, 5, 250])).toEqual([200, 2, 3, 255, 4, 5, 250, 255]);
});
