import { expect, test } from 'vitest';
import { drawn, run } from '../drawn.fixture.ts';

const region = { shape: 'circle', x: 80, y: 80, radius: 40 };
/** Dark where `isDark(distance, x, y)`, all from the middle. */
const round = (isDark) =>
  drawn(160, 160, (x, y) => (isDark(Math.hypot(x - 80, y - 80), x - 80, y - 80) ? 50 : 190), {
    noise: 3,
  });
const keyway = round((distance, x, y) => distance < 40 || (x > 0 && x < 48 && Math.abs(y) < 8));

test('of the two edges of a ring, the one nearer to the region is measured all round', () => {
  const ring = round((distance) => distance > 40 && distance < 52);
  for (const radius of [40, 52]) {
    const { measurements } = run('caliper', ring, { region: { ...region, radius: radius + 1 } });
    expect(measurements.diameter).toBeCloseTo(2 * radius, 0.7);
    expect(measurements.deviation).toBeLessThan(0.5);
  }
});

test('a keyway does not pull the circle, and shows in the deviation unless it is left out', () => {
  const { measurements, figures } = run('caliper', keyway, { region });
  expect(measurements.diameter).toBeCloseTo(80, 0.7);
  expect(measurements.deviation).toBeGreaterThan(7);
  expect(figures.circle.points.length).toBe(72 - 5);
  const exclude = [{ shape: 'rectangle', x: 112, y: 68, width: 24, height: 24 }];
  const without = run('caliper', keyway, { region, exclude, min_coverage: 100 }).measurements;
  expect(without.deviation).toBeLessThan(0.5);
});

test('a break that is deeper than the search fails the part if more of the circle is asked for', () => {
  const broken = round((distance, x, y) => distance < 40 || (x > 0 && Math.abs(y) < x / 3));
  expect(run('caliper', broken, { region }).failure).toBeUndefined();
  const { failure } = run('caliper', broken, { region, min_coverage: 95 });
  expect(failure.text).toBe('Only 65 of 72 calipers found the circle');
});

test('the circle and its search grow with the part', () => {
  const pose = { x: -16, y: -16, angle: 0, scale: 1.2 };
  const image = round((distance) => distance < 48);
  const { measurements } = run('caliper', image, { region, reach: 4 }, { pose });
  expect(measurements.diameter).toBeCloseTo(96, 0.7);
});
