import { expect, test } from 'vitest';
import { drawn, run } from '../drawn.fixture.ts';
import { judged } from '../plate.fixture.ts';

const line = (x, y, to_x, to_y) => ({ shape: 'line', x, y, to_x, to_y });
const region = line(20, 48, 200, 53);
/** Dark above an edge at y = 50, and light below. `rise` lifts the edge at each x. */
const part = (rise = () => 0, isDirt = () => false) =>
  drawn(220, 100, (x, y) => (y > 50 - rise(x) && !isDirt(x, y) ? 190 : 50), { noise: 3 });
const within = (from, to, height) => (x) => (x > from && x < to ? height : 0);
const measure = (image, params, more) =>
  run('edge', image, { region, ...params }, more).measurements;

function expectInPlace({ x, y, angle }) {
  expect(Math.hypot(x - 110, y - 50)).toBeLessThan(0.05);
  expect(Math.abs(angle)).toBeLessThan(0.05);
}

test('a clean edge is straight, and every caliper finds it', () => {
  const measurements = measure(part());
  expectInPlace(measurements);
  expect(measurements).toMatchObject({ found: 61, coverage: 100 });
  expect(measurements.straightness).toBeLessThan(0.3);
});

test.for([
  ['burr', within(60, 70, 4), 4],
  ['nick', within(150, 160, -3), 3],
  ['step over a third of it', within(140, 220, 2), 2],
])('a %s does not move the line, and shows in the straightness', ([, rise, height]) => {
  const measurements = measure(part(rise));
  expectInPlace(measurements);
  expect(Math.abs(measurements.straightness - height)).toBeLessThan(0.3);
});

test('a burr as narrow as one caliper shows wherever it is', () => {
  for (let from = 60; from < 63; from += 0.25)
    expect(measure(part(within(from, from + 3, 4))).straightness, `${from}`).toBeGreaterThan(3);
});

test('a gap that is deeper than the search shows in the coverage, and is marked', () => {
  const { measurements, shapes } = run('edge', part(within(0, 56, -45)), { region });
  expectInPlace(measurements);
  expect(measurements.coverage).toBeCloseTo(80, -0.5);
  expect(shapes.filter(({ kind }) => kind === 'cross').map(({ x }) => x < 56)).toEqual([
    true,
    true,
  ]);
});

test('a gap that is deeper than the search fails a limit on the straightness, unless the coverage has its own', async () => {
  const reasonOf = async (rise, limits) =>
    (await judged({ side: { type: 'edge', region, limits } }, part(rise))).reason;
  const [gap, straightness] = [within(62, 77, -45), { max: 1 }];
  expect(await reasonOf(gap, { straightness })).toMatch(/of 61 calipers found no edge/);
  expect(await reasonOf(gap, { straightness, coverage: { min: 80 } })).toBeNull();
  expect(await reasonOf(undefined, { straightness })).toBeNull();
});

test.for([0, 12, -30, 50, 90, 104])(
  'with no region it finds an edge that crosses the image at %i degrees',
  (degrees) => {
    const [cos, sin] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
    const offsetOf = (x, y) => (y - 70) * cos - (x - 90) * sin;
    const image = drawn(200, 160, (x, y) => (offsetOf(x, y) > 0 ? 190 : 50), { noise: 3 });
    const { angle, x, y, straightness } = run('edge', image).measurements;
    expect(angle).toBeCloseTo(degrees, 1);
    expect(Math.abs(offsetOf(x, y))).toBeLessThan(0.1);
    expect(straightness).toBeLessThan(0.6);
  },
);

test('dirt beside the edge does not move the line', () => {
  const isDirt = (x, y) => Math.hypot((x % 40) - 20, y - 61) < 4;
  expectInPlace(measure(part(undefined, isDirt)));
});

test('a soft edge is not pulled by another close beside it', () => {
  const step = (distance) => 1 / (1 + Math.exp(-distance / 0.85));
  const rib = drawn(220, 100, (_, y) => 50 + 140 * (step(y - 50) - step(y - 59)));
  expectInPlace(measure(rib, { polarity: 'dark-to-light' }));
});

test('a notch that is left out counts for nothing', () => {
  const exclude = [{ shape: 'rectangle', x: 95, y: 40, width: 30, height: 30 }];
  const measurements = measure(part(within(100, 120, -8)), { exclude });
  expect(measurements.coverage).toBe(100);
  expect(measurements.straightness).toBeLessThan(0.3);
});

test('the polarity is that of a search to the right of the line', () => {
  const backwards = line(200, 53, 20, 48);
  const finds = (params) => run('edge', part(), params).failure === undefined;
  expect(finds({ region, polarity: 'dark-to-light' })).toBe(true);
  expect(finds({ region, polarity: 'light-to-dark' })).toBe(false);
  expect(finds({ region: backwards, polarity: 'light-to-dark' })).toBe(true);
});

test.for([-0.3, 0.3])('an edge at %f degrees reads so from either end', (degrees) => {
  const image = part((x) => (110 - x) * Math.tan((degrees * Math.PI) / 180));
  for (const drawnLine of [region, line(200, 53, 20, 48)])
    expect(measure(image, { region: drawnLine }).angle).toBeCloseTo(degrees, 1);
});

test('the line and its search move and grow with the part', () => {
  const pose = { x: 220, y: 100, angle: Math.PI, scale: 2 };
  const params = { region: line(10, 22, 100, 22), reach: 4 };
  expect(measure(part(), params, { pose }).y).toBeCloseTo(50, 1);
});

test.for([
  ['Only 0 of 61', drawn(220, 100, () => 90, { noise: 3 }), { region }],
  ['of 61 calipers', drawn(220, 100, () => 128, { noise: 40 }), { region }],
  ['of 61 calipers', part(within(0, 110, -45)), { region }],
  ['Only 0 of', drawn(220, 100, () => 90, { noise: 3 }), {}],
  ['calipers', drawn(220, 100, () => 128, { noise: 40 }), {}],
  ['too short', part(), { region: line(20, 50, 30, 50) }],
  ['too short', part(), { region: line(20, 50, 20, 50) }],
  ['leaves the image', part(), { region, reach: 60 }],
])('with no edge to be sure of, it fails and says "%s"', ([words, image, params]) => {
  const { failure, figures } = run('edge', image, params);
  expect(failure.text).toContain(words);
  expect(figures).toBeUndefined();
});
