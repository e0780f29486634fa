import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distanceBetween } from '../../../shared/rigid-fit.ts';
import { findBoard } from './find-board.ts';
import { BOARD, boardScene, photograph, trueView, WIDE_CAMERA } from './scene.fixture.ts';

const PLACE = { distance: 380, turn: 12, tiltX: 20 };
const plain = photograph(WIDE_CAMERA, PLACE);
const truth = trueView(WIDE_CAMERA, PLACE).corners;

/** A board that is turned half round looks the same, so either numbering is right. */
function worstError({ view, missing }, corners) {
  expect(missing).toBeUndefined();
  const worstOf = (order) =>
    Math.max(...order.map((corner, at) => distanceBetween(corner, view.corners[at])));
  return Math.min(worstOf(corners), worstOf(corners.toReversed()));
}

function repainted(paint) {
  const levels = Uint8ClampedArray.from(plain.data, (level, at) =>
    paint(level, at % 640, Math.floor(at / 640)),
  );
  return { ...plain, data: new Uint8Array(levels) };
}

test('corners are placed within a tenth of a pixel, however the board is turned and tilted', () => {
  const tilt = fc.integer({ min: -40, max: 40 });
  const placements = fc.record({
    turn: fc.integer({ min: 0, max: 359 }),
    tiltX: tilt,
    tiltY: tilt,
    distance: fc.integer({ min: 420, max: 800 }),
  });
  fc.assert(
    fc.property(placements, (placement) => {
      const found = findBoard(photograph(WIDE_CAMERA, placement), BOARD);
      expect(worstError(found, trueView(WIDE_CAMERA, placement).corners)).toBeLessThan(0.1);
    }),
    { seed: 1, numRuns: 8 },
  );
});

test('it is found in light that fades to a tenth, and in noise', () => {
  let seed = 1;
  const noise = () => {
    seed = (seed * 16807) % 2147483647;
    return seed / 2147483647 - 0.5;
  };
  const image = repainted((level, x) => level * (0.1 + x / 700) + 12 * noise());
  expect(worstError(findBoard(image, BOARD), truth)).toBeLessThan(0.3);
});

test('it is found on a chequered cloth', () => {
  const cloth = (x, y) => ((Math.floor(x / 17) + Math.floor(y / 17)) % 2 === 0 ? 60 : 200);
  const image = photograph(WIDE_CAMERA, PLACE, boardScene(BOARD, cloth));
  expect(worstError(findBoard(image, BOARD), truth)).toBeLessThan(0.1);
});

test('it is found in a large colour image that uses 12 of its 16 bits', () => {
  const [width, height] = [2560, 1920];
  const samples = new Uint16Array(width * height * 3);
  for (let at = 0; at < width * height; at++) {
    const level = plain.data[(Math.floor(at / width) >> 2) * 640 + ((at % width) >> 2)];
    samples[3 * at] = 16 * level;
    samples[3 * at + 1] = 9 * level;
  }
  const image = { width, height, format: 'RGB16', data: new Uint8Array(samples.buffer) };
  const enlarged = truth.map(({ x, y }) => ({ x: 4 * x, y: 4 * y }));
  expect(worstError(findBoard(image, BOARD), enlarged)).toBeLessThan(0.4);
});

test.for([
  [8, 6],
  [9, 5],
  [10, 7],
  [3, 3],
])('a board of 9 x 6 is not taken for one of %i x %i', ([columns, rows]) => {
  expect(findBoard(plain, { ...BOARD, columns, rows }).missing).toMatchObject({
    key: 'board.other-size',
    values: { seenColumns: 9, seenRows: 6 },
  });
});

test('a larger board is not taken for the one asked for when its last corners are hidden', () => {
  const whole = boardScene({ ...BOARD, columns: 10 });
  const scene = (x, y) => (Math.abs(x - 112.5) < 4 ? 128 : whole(x, y));
  expect(findBoard(photograph(WIDE_CAMERA, PLACE, scene), BOARD)).toHaveProperty('missing');
});

test('a covered corner gives no board, or a right one', () => {
  const offset = fc.integer({ min: -8, max: 8 });
  fc.assert(
    fc.property(fc.constantFrom(...truth), offset, offset, fc.nat(255), (corner, dx, dy, shade) => {
      const isCovered = (x, y) => (x - corner.x - dx) ** 2 + (y - corner.y - dy) ** 2 < 64;
      const found = findBoard(
        repainted((level, x, y) => (isCovered(x, y) ? shade : level)),
        BOARD,
      );
      if (found.view) expect(worstError(found, truth)).toBeLessThan(0.7);
    }),
    { seed: 1, numRuns: 10 },
  );
});

test.for([
  [1, 1],
  [2000, 1],
  [64, 48],
])('an empty image of %i x %i has no board', ([width, height]) => {
  const image = { width, height, format: 'Mono8', data: new Uint8Array(width * height) };
  expect(findBoard(image, BOARD).missing.key).toBe('board.none');
});
