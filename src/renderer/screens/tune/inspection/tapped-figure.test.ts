import { expect, test } from 'vitest';
import { tapped } from './tapped-figure.ts';

const meant = (figures, x, y) =>
  tapped(
    Object.entries<never>(figures).map(([name, figure]) => ({ name, figure })),
    { x, y },
    0.5,
  ).name;

test('a point that lies on a line can be tapped, and so can the line', () => {
  const axis = { kind: 'line', from: { x: 0, y: 0 }, to: { x: 400, y: 0 } };
  const figures = { axis, middle: { kind: 'point', x: 200, y: 0 } };
  expect(meant(figures, 215, 4)).toBe('middle');
  expect(meant(figures, 260, 4)).toBe('axis');
});

test('a tap within a bore means the bore, and not the rim around it', () => {
  const circle = (radius) => ({ kind: 'circle', x: 0, y: 0, radius });
  const figures = { rim: circle(200), bore: circle(50) };
  expect(meant(figures, 0, 0)).toBe('bore');
  expect(meant(figures, 190, 0)).toBe('rim');
});
