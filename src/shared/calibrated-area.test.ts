import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calibratedAreaOf } from './calibrated-area.ts';
import { withoutLens } from './plane.ts';

const SIZE = { width: 640, height: 480 };
const PIXELS = Array.from({ length: 64 * 48 }, (_, at) => ({
  x: 10 * (at % 64) + 5,
  y: 10 * Math.floor(at / 64) + 5,
}));

test('the calibrated area is the share of the pixels that can be measured', () => {
  const lenses = fc.record({
    fx: fc.constantFrom(500, -500, 250),
    fy: fc.constant(500),
    cx: fc.integer({ min: -100, max: 740 }),
    cy: fc.integer({ min: -100, max: 580 }),
    distortion: fc.constant([]),
    reach: fc.option(
      fc.integer({ min: 2, max: 12 }).map((tenths) => tenths / 10),
      { nil: undefined },
    ),
  });
  fc.assert(
    fc.property(lenses, (lens) => {
      const measured = PIXELS.filter((pixel) => !Number.isNaN(withoutLens(lens, pixel).x));
      const { percent } = calibratedAreaOf(lens, SIZE);
      expect(Math.abs(percent - (100 * measured.length) / PIXELS.length)).toBeLessThan(1);
    }),
    { seed: 1, numRuns: 30 },
  );
});
