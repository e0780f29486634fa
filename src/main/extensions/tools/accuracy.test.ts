import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inverse, moved } from '../../../shared/poses.ts';
import { drawn, run, teach } from './drawn.fixture.ts';

/** In grey levels, on an edge of 140. */
const NOISE = 4;
const between = (min, max) =>
  fc.noBias(fc.integer({ min: min * 1000, max: max * 1000 })).map((value) => value / 1000);
const seeds = fc.nat();

test('caliper measures a bar at any angle to 0.1 px', () => {
  fc.assert(
    fc.property(
      between(8, 60),
      between(0, 6.28),
      between(-3, 3),
      seeds,
      (width, angle, off, seed) => {
        const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
        const image = drawn(
          128,
          128,
          (x, y) => (Math.abs((x - 64) * dx + (y - 64) * dy - off) < width / 2 ? 190 : 50),
          { noise: NOISE, seed },
        );
        const region = {
          shape: 'line',
          x: 64 - 45 * dx,
          y: 64 - 45 * dy,
          to_x: 64 + 45 * dx,
          to_y: 64 + 45 * dy,
        };
        const { measurements } = run('caliper', image, { region, polarity: 'dark-to-light' });
        expect(Math.abs(measurements.width - width)).toBeLessThan(0.1);
        expect(Math.abs(measurements.position - (45 + off - width / 2))).toBeLessThan(0.1);
      },
    ),
    { numRuns: 100 },
  );
});

test('caliper measures a bore to 0.1 px, from a region that is a little off', () => {
  fc.assert(
    fc.property(
      between(12, 45),
      between(76, 84),
      between(76, 84),
      seeds,
      (radius, cx, cy, seed) => {
        const image = drawn(160, 160, (x, y) => (Math.hypot(x - cx, y - cy) < radius ? 50 : 190), {
          noise: NOISE,
          seed,
        });
        const region = { shape: 'circle', x: 80, y: 80, radius: Math.round(radius) };
        const { diameter, x, y } = run('caliper', image, { region }).measurements;
        expect(Math.abs(diameter - 2 * radius)).toBeLessThan(0.1);
        expect(Math.hypot(x - cx, y - cy)).toBeLessThan(0.1);
      },
    ),
    { numRuns: 100 },
  );
});

/** An L with a hole, about the origin. */
const bracket = ({ x, y }) =>
  Math.abs(x) < 45 && Math.abs(y) < 35 && (x < 0 || y > 5) && Math.hypot(x + 22, y + 12) > 9
    ? 190
    : 50;
function bracketAt(pose, seed) {
  const back = inverse(pose);
  return drawn(260, 220, (x, y) => bracket(moved({ x, y }, back)), { noise: NOISE, seed });
}
const region = { shape: 'rectangle', x: 75, y: 65, width: 110, height: 90 };
const taught = () => teach('locate', bracketAt({ x: 130, y: 110, angle: 0 }, 1), { region });

test('locate finds a part at any angle to 0.25 px and 0.5 degrees, and says where its regions go', () => {
  const more = { taught: taught() };
  fc.assert(
    fc.property(
      between(90, 170),
      between(80, 140),
      between(-180, 180),
      seeds,
      (x, y, degrees, seed) => {
        const image = bracketAt({ x, y, angle: (degrees * Math.PI) / 180 }, seed);
        const { measurements: found, pose } = run(
          'locate',
          image,
          { region, angle_range: 180 },
          more,
        );
        expect(Math.hypot(found.x - x, found.y - y)).toBeLessThan(0.25);
        expect(Math.abs(((found.angle - degrees + 540) % 360) - 180)).toBeLessThan(0.5);
        const hole = moved({ x: 108, y: 98 }, pose);
        const bore = run(
          'caliper',
          image,
          { region: { shape: 'circle', x: 108, y: 98, radius: 9 }, reach: 5 },
          { pose },
        );
        expect(Math.hypot(bore.measurements.x - hole.x, bore.measurements.y - hole.y)).toBeLessThan(
          0.4,
        );
      },
    ),
    { numRuns: 40 },
  );
});

test('locate fails on an empty belt, beyond its range of angles, and untaught', () => {
  const more = { taught: taught() };
  const turned = bracketAt({ x: 130, y: 110, angle: 0.7 }, 2);
  const failures = [
    run(
      'locate',
      drawn(260, 220, () => 50, { noise: NOISE }),
      { region },
      more,
    ),
    run('locate', turned, { region, angle_range: 10 }, more),
  ].map(({ failure }) => failure?.text);
  expect(failures).toEqual(['The part was not located', 'The part was not located']);
  expect(run('locate', turned, { region }).failure.key).toBe('tool.untaught');
  expect(() =>
    teach(
      'locate',
      drawn(64, 64, () => 50),
    ),
  ).toThrow('too few edges');
});
