import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { findBoard } from '../main/imaging/calibration/find-board.ts';
import { boardSvg } from './board-svg.ts';
import { planeOf } from './calibration.ts';
import { throughLens, toImage, toPlane, withoutLens } from './plane.ts';
import { distanceBetween } from './rigid-fit.ts';
import { fitRobot } from './robot.ts';

const lens = { fx: 540, fy: 541, cx: 328, cy: 235, distortion: [-0.27, 0.08, 0.001, -0.002] };
const axis = { step: 1, offset: 0, size: null, flipped: false };
const calibration = {
  image: { width: 640, height: 480 },
  geometry: { x: axis, y: axis },
  lens,
  homography: [0.5, 0.02, -100, -0.01, 0.52, -80, 1e-4, -2e-4, 1],
};

describe('undoing a lens', () => {
  test.for([
    ['a wide barrel', 330, [-0.3, 0.1, 0, 0, -0.01]],
    ['a strong pincushion', 330, [0.6, 0.3]],
    ['a rational model', 400, [2.5, 0.8, 0.001, 0.001, 0.02, 2.9, 1.6, 0.15]],
  ])('works out to the corners of %s', ([, focal, distortion]) => {
    const wide = { fx: focal, fy: focal, cx: 320, cy: 240, distortion };
    const pixels = fc.record({ x: fc.nat(640), y: fc.nat(480) });
    fc.assert(
      fc.property(
        pixels,
        (pixel) => distanceBetween(throughLens(wide, withoutLens(wide, pixel)), pixel) < 1e-6,
      ),
      { seed: 1, examples: [[{ x: 0, y: 0 }], [{ x: 640, y: 480 }]] },
    );
  });

  test('has no answer beyond where the model folds back', () => {
    const folding = { fx: 400, fy: 400, cx: 0, cy: 0, distortion: [-0.5, 0.05] };
    for (let x = 240; x < 900; x += 7) expect(withoutLens(folding, { x, y: 0 }).x).toBeNaN();
  });
});

describe('the plane of an image', () => {
  const imageWith = (width, height, x, y) => ({
    width,
    height,
    geometry: { x: { ...axis, ...x }, y: { ...axis, ...y } },
  });

  test.for([
    ['binning', imageWith(320, 240, { step: 2 }, { step: 2 }), { x: 50, y: 30 }],
    [
      'a window',
      imageWith(200, 100, { offset: 40, size: 200 }, { offset: 8, size: 100 }),
      { x: 60, y: 52 },
    ],
    ['a binned window', imageWith(100, 480, { step: 2, offset: 20, size: 100 }), { x: 30, y: 60 }],
    ['a flip', imageWith(640, 480, { flipped: true }), { x: 540, y: 60 }],
    [
      'a flipped, binned, centred window',
      imageWith(640, 200, {}, { flipped: true, step: 2, offset: 20, size: 200 }),
      { x: 100, y: 190 },
    ],
  ])('follows %s', ([, image, pixel]) => {
    const { plane } = planeOf(calibration, image);
    const spot = toPlane(calibration, { x: 100, y: 60 });
    expect(distanceBetween(toPlane(plane, pixel), spot)).toBeLessThan(1e-6);
    expect(distanceBetween(toImage(plane, spot), pixel)).toBeLessThan(1e-6);
  });

  test.for([
    ['other-size', calibration, { width: 800, height: 600 }],
    ['other-size', calibration, imageWith(800, 600)],
    ['other-size', calibration, imageWith(640, 480, { step: 2 }, { step: 2 })],
    ['flipped', calibration, imageWith(200, 480, { flipped: true, size: 200 })],
    ['no-plane', { ...calibration, homography: null }, calibration.image],
  ])('is refused: %s', ([reason, stored, image]) => {
    expect(planeOf(stored, image).misfit.key).toBe(`calibration.${reason}`);
  });
});

describe("a robot's coordinates", () => {
  const PIXELS = [
    { x: 100, y: 100 },
    { x: 540, y: 120 },
    { x: 300, y: 400 },
  ];
  const pairsFor = (toRobot, pixels = PIXELS) =>
    pixels.map((pixel) => ({ pixel, robot: toRobot(toPlane(calibration, pixel)) }));

  test('are found from three pairs, turned and mirrored in any way', () => {
    fc.assert(
      fc.property(fc.nat(359), fc.boolean(), fc.nat(2000), (degrees, mirrored, shift) => {
        const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
        const toRobot = ({ x, y }) => ({
          x: cos * x - sin * y + shift,
          y: (mirrored ? -1 : 1) * (sin * x + cos * y),
        });
        const { robot } = fitRobot(pairsFor(toRobot), calibration);
        const { plane } = planeOf({ ...calibration, robot }, calibration.image);
        const other = { x: 500, y: 420 };
        expect(robot.mirrored).toBe(mirrored);
        expect(
          distanceBetween(toPlane(plane, other), toRobot(toPlane(calibration, other))),
        ).toBeLessThan(1e-6);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test('change no length, and report the scale that the pairs suggest', () => {
    const { robot } = fitRobot(
      pairsFor(({ x, y }) => ({ x: 1.01 * x, y: 1.01 * y })),
      calibration,
    );
    const { plane } = planeOf({ ...calibration, robot }, calibration.image);
    const lengthIn = (each) => distanceBetween(toPlane(each, PIXELS[0]), toPlane(each, PIXELS[1]));
    expect(robot.scale).toBeCloseTo(1.01, 6);
    expect(lengthIn(plane)).toBeCloseTo(lengthIn(calibration), 6);
  });

  test('show a typing error in the residuals, even of three pairs', () => {
    const mistyped = (by) => {
      const pairs = pairsFor((point) => point);
      pairs[1].robot.x += by;
      return fitRobot(pairs, calibration);
    };
    expect(mistyped(2).robot.residuals_mm[1]).toBeGreaterThan(1);
    expect(mistyped(20).refusal).toBeDefined();
  });

  test.for([
    ['too-few', pairsFor((point) => point, PIXELS.slice(1))],
    ['on-one-line', pairsFor((point) => point, PIXELS.with(2, { x: 320, y: 108 }))],
    ['on-one-line', pairsFor((point) => point, Array(3).fill(PIXELS[0]))],
    ['other-scale', pairsFor(({ x, y }) => ({ x: x / 25.4, y: y / 25.4 }))],
    ['pairs-disagree', pairsFor(({ x, y }) => ({ x: x + 0.2 * y, y }))],
  ])('are refused: %s', ([reason, pairs]) => {
    expect(fitRobot(pairs, calibration).refusal.key).toBe(`robot.${reason}`);
  });
});

test('the printed board has the corners and the size that it says', async () => {
  const board = { columns: 7, rows: 4, square_mm: 12.5 };
  const svg = boardSvg(board);
  const { data, info } = await sharp(Buffer.from(svg))
    .flatten()
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const { corners } = findBoard({ ...info, format: 'Mono8', data }, board).view;
  const mmPerPixel = Number(/width="([\d.]+)mm"/.exec(svg)[1]) / info.width;
  expect(distanceBetween(corners[0], corners[6]) * mmPerPixel).toBeCloseTo(75, 0);
});
