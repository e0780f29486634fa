import { expect, test } from 'vitest';
import { photograph, truePlane, WIDE_CAMERA } from '../../imaging/calibration/scene.fixture.ts';
import { judged, plateSeenBy, valueIn } from './plate.fixture.ts';

const PARTS = Number(process.env.SIGHTLINE_TEST_PARTS ?? 20);
/** It has no distortion, and at its usual distance a millimetre is a pixel. */
const PLAIN_CAMERA = {
  width: 330,
  height: 330,
  lens: { fx: 300, fy: 300, cx: 165, cy: 165, distortion: [] },
};

/** Checks the largest error of each kind of measurement over many plates. */
async function expectAccuracy(count, plateOf, pixelsPerMm) {
  const worst = { diameters: 0, distances: 0, angles: 0, anglesOfHoles: 0 };
  for (let seed = 1; seed <= count; seed++) {
    const { image, plane, tools, truth } = await plateOf(seed);
    const outcome = await judged(tools, image, pixelsPerMm && plane);
    for (const [kind, values] of Object.entries(truth)) {
      for (const [reference, value] of Object.entries(values))
        worst[kind] = Math.max(worst[kind], Math.abs(valueIn(outcome, reference) - value));
    }
  }
  if (process.env.SIGHTLINE_TEST_PARTS) console.log(worst);
  expect(worst.distances * (pixelsPerMm ?? 1)).toBeLessThan(0.1);
  expect(worst.angles).toBeLessThan(0.05);
  expect(worst.diameters * (pixelsPerMm ?? 1)).toBeLessThan(0.1);
  expect(worst.anglesOfHoles).toBeLessThan(0.05);
}

test('a program measures distances to 0.1 px and angles to 0.05 degrees', async () => {
  // Every other plate lies nearly square to the pixels, where their grid averages out least.
  const placement = (seed) => (between) => ({
    x: between(-3, 3),
    y: between(-3, 3),
    turn: seed % 2 ? between(-180, 180) : 45 * seed + between(-0.5, 0.5),
  });
  const plateOf = (seed) => plateSeenBy(PLAIN_CAMERA, placement(seed), seed);
  await expectAccuracy(PARTS, plateOf);
});

test('with a calibration it does as well through a wide lens and at a slant', async () => {
  const distance = 400;
  const placement = (between) => ({
    x: between(-60, 60),
    y: between(-15, 15),
    distance,
    turn: between(-180, 180),
    tiltX: between(-20, 20),
    tiltY: between(-20, 20),
  });
  const plateOf = (seed) => plateSeenBy(WIDE_CAMERA, placement, seed);
  await expectAccuracy(PARTS / 4, plateOf, WIDE_CAMERA.lens.fx / distance);
});

test('an edge that the lens bends is straight on the plane, and a low burr on it stands out', async () => {
  const placement = { distance: 400, tiltX: 10 };
  const isBurr = (x, y) => x > 40 && x < 70 && y > -121;
  const image = photograph(WIDE_CAMERA, placement, (x, y) => (y > -120 || isBurr(x, y) ? 190 : 50));
  const region = { shape: 'line', x: 90, y: 76, to_x: 560, to_y: 76 };
  const tools = { top: { type: 'edge', region } };
  expect(valueIn(await judged(tools, image), 'top.straightness')).toBeGreaterThan(6);
  const outcome = await judged(tools, image, truePlane(WIDE_CAMERA, placement));
  expect(valueIn(outcome, 'top.straightness')).toBeCloseTo(1, 0.7);
  expect(valueIn(outcome, 'top.y')).toBeCloseTo(-120, 1.5);
  expect(valueIn(outcome, 'top.angle')).toBeCloseTo(0, 2);
});

test("a large blob's area and centre, and a width and its middle, hold at a slant", async () => {
  const placement = { x: 40, distance: 400, tiltY: 25 };
  const image = photograph(WIDE_CAMERA, placement, (x, y) => (Math.hypot(x, y) < 100 ? 190 : 50));
  const tools = {
    disc: { type: 'blob' },
    across: {
      type: 'caliper',
      band: 1,
      region: { shape: 'line', x: 200, y: 235, to_x: 600, to_y: 235 },
    },
    off: { type: 'geometry', first: 'disc.centre', second: 'across.middle' },
  };
  const outcome = await judged(tools, image, truePlane(WIDE_CAMERA, placement));
  expect(valueIn(outcome, 'disc.area') / (Math.PI * 100 ** 2)).toBeCloseTo(1, 2.7);
  expect(Math.hypot(valueIn(outcome, 'disc.x'), valueIn(outcome, 'disc.y'))).toBeLessThan(0.1);
  expect(valueIn(outcome, 'across.width')).toBeCloseTo(200, 0.7);
  expect(valueIn(outcome, 'off.distance')).toBeLessThan(0.1);
});
