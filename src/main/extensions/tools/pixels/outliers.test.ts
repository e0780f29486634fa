import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../cameras/simulated/noise.ts';
import { withoutOutliers } from './outliers.ts';

const COUNT = 72;
/** The point of a figure at a share of its length, and this far off it. */
const FIGURES = {
  line: (share, off) => ({ x: 160 * share - 0.6 * off, y: 120 * share + 0.8 * off }),
  circle: (share, off) => ({
    x: (40 + off) * Math.cos(2 * Math.PI * share),
    y: (40 + off) * Math.sin(2 * Math.PI * share),
  }),
};

test.for(['line', 'circle'])(
  'a step in up to 38 percent of a %s is left out, wherever it is',
  (kind) => {
    const whole = (min, max) => fc.noBias(fc.integer({ min, max }));
    fc.assert(
      fc.property(
        whole(0, 71),
        whole(0, 27),
        whole(3, 15),
        fc.boolean(),
        fc.nat(),
        (start, count, height, isInwards, seed) => {
          const random = seededRandom(seed, 0);
          const isOff = (at) => (at - start + COUNT) % COUNT < count;
          const step = isInwards ? -height : height;
          const points = Array.from({ length: COUNT }, (_, at) =>
            FIGURES[kind](at / COUNT, (isOff(at) ? step : 0) + 0.2 * (random() - 0.5)),
          );
          expect(withoutOutliers(kind, points, 5)).toEqual(points.filter((_, at) => !isOff(at)));
        },
      ),
      { numRuns: 200 },
    );
  },
);

test('a bowed edge is fitted as a whole', () => {
  const points = Array.from({ length: COUNT }, (_, at) =>
    FIGURES.line(at / COUNT, 12 * (at / COUNT - 0.5) ** 2),
  );
  expect(withoutOutliers('line', points, 5)).toEqual(points);
});
