import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inverse, moved } from '../../../sdk-worker.ts';
import { drawn, run, teach } from '../drawn.fixture.ts';
import { exclusionOf, runsOutside } from './exclusions.ts';
import { runsOf } from './runs.ts';

const rectangle = (x, y, width, height) => ({ shape: 'rectangle', x, y, width, height });
const circle = (x, y, radius) => ({ shape: 'circle', x, y, radius });

test('the pixels that remain are those whose middles lie in no area', () => {
  // No border runs through the middle of a pixel, where either answer is right.
  const size = fc.integer({ min: 1, max: 25 }).map((value) => value * 1.01373);
  const area = fc.oneof(
    fc.tuple(size, size, size, size).map((sizes) => rectangle(...sizes)),
    fc
      .tuple(size, size, size, fc.constantFrom(0, 0.57))
      .map(([x, y, radius, hole]) => ({ ...circle(x, y, radius), inner_radius: hole * radius })),
  );
  const poses = fc.record({ x: size, y: size, angle: size, scale: fc.constantFrom(0.8, 1, 1.2) });
  const image = { width: 40, height: 40 };
  const ring = runsOf({ ...circle(20, 20, 19), inner_radius: 6 }, { x: 0, y: 0, angle: 0 }, image);
  const pixelsOf = (runs) => {
    const pixels = [];
    runs.forEach((y, from, to) => {
      for (let x = from; x < to; x++) pixels.push({ x: x + 0.5, y: y + 0.5 });
    });
    return pixels;
  };
  fc.assert(
    fc.property(fc.array(area, { maxLength: 4 }), poses, (areas, pose) => {
      const isExcluded = exclusionOf(areas, pose);
      expect(pixelsOf(runsOutside(ring, areas, pose))).toEqual(
        pixelsOf(ring).filter((pixel) => !isExcluded(pixel)),
      );
    }),
    { numRuns: 60 },
  );
});

/** A light square of 60 px, with a dark spot of radius 6 at each of these places. */
function part(pose, ...spots) {
  const back = inverse(pose);
  return drawn(160, 160, (imageX, imageY) => {
    const { x, y } = moved({ x: imageX, y: imageY }, back);
    const isSpot = spots.some((spot) => Math.hypot(x - spot.x, y - spot.y) < 6);
    return Math.abs(x - 80) < 30 && Math.abs(y - 80) < 30 && !isSpot ? 200 : 40;
  });
}
/** Turned and enlarged about the square's middle. */
function lying(angle, scale) {
  const { x, y } = moved({ x: 80, y: 80 }, { x: 0, y: 0, angle, scale });
  return { x: 80 - x, y: 80 - y, angle, scale };
}
const AS_TAUGHT = lying(0, 1);
const pose = lying(0.9, 1.2);
const [stamp, pit] = [
  { x: 66, y: 70 },
  { x: 92, y: 88 },
];
const exclude = [circle(stamp.x, stamp.y, 9)];
const SPOT_AREA = Math.PI * (6 * pose.scale) ** 2;
const shareOf = (area, truth) => Math.abs(area / truth - 1);

test('brightness leaves out an area that has moved and grown with the part', () => {
  const params = { region: rectangle(54, 54, 52, 52), exclude };
  const { measurements } = run('brightness', part(pose, stamp), params, { pose });
  expect(measurements).toMatchObject({ mean: 200, contrast: 0 });
});

test('blob counts nothing in an area that is left out, and gives the centre of the rest', () => {
  const params = { region: rectangle(54, 54, 52, 52), polarity: 'dark', exclude };
  const { measurements, figures } = run('blob', part(pose, stamp, pit), params, { pose });
  const { x, y } = moved(pit, pose);
  expect(measurements.count).toBe(1);
  expect(Math.hypot(figures.centre.x - x, figures.centre.y - y)).toBeLessThan(0.3);
});

test('blob does not fill an area that is left out as a hole', () => {
  const params = { exclude: [rectangle(70, 70, 10, 10)] };
  expect(run('blob', part(AS_TAUGHT), params).measurements.area).toBe(3500);
});

test("blob's least and largest area grow with the part", () => {
  const params = { region: rectangle(54, 54, 52, 52), polarity: 'dark', max_area: 125 };
  const countAt = (pose) => run('blob', part(pose, pit), params, { pose }).measurements.count;
  expect([countAt(lying(0, 0.8)), countAt(lying(0, 1.2))]).toEqual([1, 1]);
});

test.for([true, false])(
  'difference leaves out an area and measures a defect as large as it is, with turn %s',
  (turn) => {
    const params = { region: circle(80, 80, 28), turn, exclude };
    const taught = teach('difference', part(AS_TAUGHT), params);
    const judged = (...spots) => run('difference', part(pose, ...spots), params, { taught, pose });
    expect(judged(stamp).measurements.count).toBe(0);
    const { measurements, traces } = judged(stamp, pit);
    expect(measurements.count).toBe(1);
    expect(shareOf(measurements.area, SPOT_AREA)).toBeLessThan(0.1);
    const { x, y } = moved(pit, pose);
    expect(traces.area.patches).toEqual([
      { x: expect.closeTo(x, 0), y: expect.closeTo(y, 0), area: measurements.area },
    ]);
  },
);

test.for([
  ['blob', circle(80, 80, 40)],
  ['brightness', circle(80, 80, 40)],
  ['difference', circle(80, 80, 40)],
  ['caliper', circle(80, 80, 40)],
  ['edge', { shape: 'line', x: 55, y: 50, to_x: 105, to_y: 50 }],
])('%s fails the part if all of its region is left out', ([type, region]) => {
  const image = part(AS_TAUGHT);
  const params = { region, exclude: [rectangle(0, 0, 160, 160)] };
  const taught = type === 'difference' ? teach(type, image, params) : null;
  expect(run(type, image, params, { taught }).failure.key).toBe('tool.too-much-left-out');
});
