import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moved } from '../../../../shared/poses.ts';
import { placesOf } from '../../../../shared/repeats.ts';
import { gripsOfRepeat } from './repeat-grips.ts';

const point = fc.record({ x: fc.integer({ min: 0, max: 5000 }), y: fc.nat(5000) });
const count = fc.integer({ min: 2, max: 22 });
const steps = { across: { x: 10, y: 0 }, down: { x: 0, y: 10 } };

test('the last column and the last row of a grid come to lie where their handles are dragged', () => {
  const lands = (columns, rows, first, right, bottom) => {
    const grid = { pattern: 'grid' as const, columns, rows, ...steps };
    const widened = gripsOfRepeat(grid, first)[0].to(right);
    const places = placesOf(gripsOfRepeat(widened, first)[1].to(bottom));
    const missOf = (place, { x, y }) =>
      Math.hypot(moved(first, place).x - x, moved(first, place).y - y);
    expect(missOf(places[columns - 1], right)).toBeLessThan(0.05);
    expect(missOf(places.at(-columns), bottom)).toBeLessThan(0.05);
  };
  fc.assert(fc.property(count, count, point, point, point, lands), { seed: 18 });
});

test('a single row has no handle for the step down', () => {
  const grips = gripsOfRepeat({ pattern: 'grid', columns: 3, rows: 1, ...steps }, { x: 5, y: 5 });
  expect(grips.map(({ at }) => at)).toEqual([{ x: 25, y: 5 }]);
});
