import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { sharedData } from '../../../../test/outside.ts';
import { outlineOf } from '../../../shared/board.ts';
import { Calibration } from '../../../shared/calibration.ts';
import { toImage, toPlane } from '../../../shared/plane.ts';
import { distanceBetween } from '../../../shared/rigid-fit.ts';
import { checkBoard } from './check-board.ts';
import { findBoard } from './find-board.ts';
import { fitCalibration } from './fit-calibration.ts';
import {
  BOARD,
  PLACEMENTS,
  photograph,
  truePlane,
  trueView,
  WIDE_CAMERA,
} from './scene.fixture.ts';

const FLAT = PLACEMENTS.at(-1);

/** The true corners, each off by up to `noise` pixels each way. */
function viewOf(placement, camera = WIDE_CAMERA, noise = 0.1) {
  const view = trueView(camera, placement);
  const shaken = (value, other) => value + noise * Math.sin(1e4 * value + 777 * other);
  return {
    ...view,
    corners: view.corners.map(({ x, y }) => ({ x: shaken(x, y), y: shaken(y, x) })),
  };
}

const fit = (views, more = {}) =>
  fitCalibration({ board: BOARD, views, plane: views.length - 1, ...more });
const withLens = (lens) => ({ ...WIDE_CAMERA, lens: { ...WIDE_CAMERA.lens, ...lens } });

/** By how many millimetres the diagonal of a rectangle of 200 x 150 mm measures wrong. */
function diagonalError(calibration, camera, placement) {
  const [from, to] = [-1, 1].map((side) =>
    toPlane(calibration, toImage(truePlane(camera, placement), { x: 100 * side, y: 75 * side })),
  );
  return Math.abs(distanceBetween(from, to) - 250);
}

test('rendered boards give back the lens that they were rendered with', () => {
  const views = PLACEMENTS.map((place) => findBoard(photograph(WIDE_CAMERA, place), BOARD).view);
  const { calibration } = fit(views);
  expect(Calibration.parse(JSON.parse(JSON.stringify(calibration)))).toEqual(calibration);
  expect(calibration.lens_model).toBe('full');
  for (const key of ['fx', 'fy', 'cx', 'cy']) {
    expect(calibration.lens[key]).toBeCloseTo(WIDE_CAMERA.lens[key], 0);
  }
  expect(calibration.figures.rms_px).toBeLessThan(0.03);
  expect(diagonalError(calibration, WIDE_CAMERA, FLAT)).toBeLessThan(0.03);
});

test('the 13 photographs fit as well as in OpenCV, and their outermost squares measure true', async ({
  skip,
}) => {
  const folder = sharedData('images/chessboard', skip);
  const views = [];
  for (const file of readdirSync(folder)) {
    const { data, info } = await sharp(join(folder, file))
      .greyscale()
      .raw()
      .toBuffer({ resolveWithObject: true });
    views.push(findBoard({ ...info, format: 'Mono8', data }, BOARD).view);
  }
  const { calibration } = fit(views);
  expect(calibration.figures.views).toBe(13);
  expect(calibration.figures.rms_px).toBeLessThan(1.1 * 0.196);
  expect(calibration.lens.fx / 532.8).toBeCloseTo(1, 2);

  const errors = views.flatMap((view) => {
    const plane = fit([view], { keepLensOf: calibration }).calibration;
    const outline = outlineOf(BOARD, view.corners).map((corner) => toPlane(plane, corner));
    return outline.map((corner, at) => Math.abs(distanceBetween(corner, outline.at(at - 1)) - 25));
  });
  expect(errors.sort((a, b) => a - b)[errors.length >> 1]).toBeLessThan(0.3);
});

const TELECENTRIC = withLens({ fx: 540e3, fy: 540e3, distortion: [] });
test.for([
  ['one tilted board', WIDE_CAMERA, [FLAT], 'radial'],
  ['one board that faces the camera squarely', WIDE_CAMERA, [{ distance: 260 }], 'radial'],
  [
    'boards that were never tilted',
    WIDE_CAMERA,
    PLACEMENTS.map(({ x, y }) => ({ x, y, distance: 400 })),
    'radial',
  ],
  [
    'a telecentric lens',
    TELECENTRIC,
    PLACEMENTS.map((place) => ({ ...place, distance: 1000 * place.distance })),
    'radial',
  ],
  ['pixels that are binned one way only', withLens({ fy: 270 }), PLACEMENTS, 'full'],
  ['a pincushion', withLens({ distortion: [0.2] }), PLACEMENTS, 'full'],
])('lengths are true with %s', ([, camera, placements, model]) => {
  const { calibration } = fit(placements.map((place) => viewOf(place, camera)));
  expect(calibration.lens_model).toBe(model);
  expect(diagonalError(calibration, camera, placements.at(-1))).toBeLessThan(0.25);
});

test('a lens that is kept stays as it is, and gets a plane from one view', () => {
  const keepLensOf = {
    image: { width: 640, height: 480 },
    lens: WIDE_CAMERA.lens,
    lens_model: 'imported',
  };
  const { calibration } = fit([viewOf(FLAT)], { keepLensOf });
  expect(calibration).toMatchObject({ lens: WIDE_CAMERA.lens, lens_model: 'imported' });
  expect(diagonalError(calibration, WIDE_CAMERA, FLAT)).toBeLessThan(0.1);
});

test.for([10, 100, 190, 280])(
  'x runs right and y down from the top left corner of a board turned by %i degrees',
  (turn) => {
    const view = viewOf({ distance: 330, turn });
    const { calibration } = fit([view]);
    const [middle, right, below] = [
      [320, 240],
      [370, 240],
      [320, 290],
    ].map(([x, y]) => toPlane(calibration, { x, y }));
    expect(right.x - middle.x).toBeGreaterThan(28);
    expect(below.y - middle.y).toBeGreaterThan(28);
    const topLeft = view.corners.reduce((a, b) => (a.x + a.y < b.x + b.y ? a : b));
    expect(distanceBetween(toPlane(calibration, topLeft), { x: 0, y: 0 })).toBeLessThan(0.3);
  },
);

test('the lens is not trusted far outside a small board', () => {
  const { calibration } = fit([viewOf({ distance: 420 })]);
  expect(toPlane(calibration, { x: 480, y: 330 }).x).not.toBeNaN();
  expect(toPlane(calibration, { x: 630, y: 470 }).x).toBeNaN();
});

const good = PLACEMENTS.map((place) => viewOf(place));
test.for([
  ['little-covered', [viewOf({ distance: 800 })]],
  ['little-covered', [-30, 0, 30].map((x) => viewOf({ x, tiltY: x, distance: 500 }))],
  ['all-alike', [0, 1, 180].map((turn) => viewOf({ distance: 260, turn }))],
  ['large-error', PLACEMENTS.map((place) => viewOf(place, WIDE_CAMERA, 2))],
  ['odd-view', good.with(2, viewOf(PLACEMENTS[2], WIDE_CAMERA, 1)), 2],
  ['sizes-differ', good.with(1, { ...good[1], width: 800 }), 1],
  ['no-plane-view', []],
])('a poor set is refused: %s', ([reason, views, blamed]) => {
  const { refusal, view } = fit(views);
  expect([refusal?.key, view]).toEqual([`calibration.${reason}`, blamed]);
});

describe('a later check', () => {
  const LAID = { distance: 320 };
  const { calibration } = fit([...good, viewOf(LAID)]);
  const check = (change) =>
    checkBoard({ calibration, board: BOARD, view: viewOf({ ...LAID, ...change }) });

  test.for([
    ['unmoved', { x: 0.01 }],
    ['unmoved', { turn: 180 }],
    ['lengths_true', { x: 2 }],
    ['lengths_true', { x: 30, y: -20, turn: 25 }],
    ['moved', { distance: 322 }],
    ['moved', { tiltY: 1.5 }],
  ])('says %s after %o', ([verdict, change]) => {
    expect(check(change).check.verdict).toBe(verdict);
  });

  test('gives the shift and the scale', () => {
    expect(check({ x: 2 }).check.shift_mm).toBeCloseTo(2, 0);
    expect(check({ distance: 320 / 1.02 }).check.scale_percent).toBeCloseTo(2, 1);
  });

  test('refuses an image of another size', () => {
    const view = { ...viewOf(LAID), width: 800 };
    expect(checkBoard({ calibration, board: BOARD, view }).refusal.key).toBe(
      'calibration.other-size',
    );
  });
});
