import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nudge, positionOf, scaleOf, snap, valueAtPosition } from './range.ts';

const scales = fc
  .record({
    first: fc.integer({ min: -500, max: 500 }),
    steps: fc.integer({ min: 1, max: 100_000 }),
    step: fc.constantFrom(0.01, 0.1, 1, 8, 12.5),
    log: fc.boolean(),
  })
  .map(({ first, steps, step, log }) =>
    scaleOf({ min: first, max: Number((first + steps * step).toFixed(2)), step }, log),
  );
const positions = fc.double({ min: 0, max: 1, noNaN: true });

test.each([
  [101, { min: 20, step: 8 }, 100],
  [0.31, { min: 0, step: 0.1 }, 0.3],
  [0.01, { min: -0.3, step: 0.1 }, 0],
  [99, { min: 0, max: 99, step: 10 }, 90],
  [-5, { min: 1 }, 1],
  [1.234, {}, 1.234],
])('%d snaps within %o to %d', (value, range, snapped) => {
  expect(snap(value, range)).toBe(snapped);
});

test('the middle of a logarithmic slider is the geometric mean', () => {
  const scale = scaleOf({ min: 10, max: 100_000 }, true);
  expect(valueAtPosition(0.5, scale)).toBe(1000);
  expect(positionOf(1000, scale)).toBeCloseTo(0.5);
});

test('a slider gives only values on the step, and reaches both ends', () => {
  fc.assert(
    fc.property(scales, positions, (scale, position) => {
      const value = valueAtPosition(position, scale);
      const steps = (value - scale.min) / scale.step;
      expect(steps).toBeCloseTo(Math.round(steps), 5);
      expect(snap(value, scale)).toBe(value);
      expect(valueAtPosition(0, scale)).toBeCloseTo(scale.min, 9);
      expect(valueAtPosition(1, scale)).toBeCloseTo(scale.max, 9);
    }),
  );
});

test('a nudge always moves, until it meets the end', () => {
  fc.assert(
    fc.property(scales, positions, (scale, position) => {
      const value = valueAtPosition(position, scale);
      expect(nudge(value, 1, scale) > value).toBe(value < scale.max);
      expect(nudge(value, -1, scale) < value).toBe(value > scale.min);
    }),
  );
});
