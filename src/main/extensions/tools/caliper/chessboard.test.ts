import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../../test/outside.ts';
import { findBoard } from '../../../imaging/calibration/find-board.ts';
import { BOARD } from '../../../imaging/calibration/scene.fixture.ts';
import { run } from '../drawn.fixture.ts';

const between = (a, b, share) => ({ x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) });

/** The middles of the two opposite sides of each inner square, across and down. */
function spansOf(corners) {
  const { columns, rows } = BOARD;
  return Array.from({ length: (columns - 1) * (rows - 1) }, (_, square) => {
    const first = square + Math.floor(square / (columns - 1));
    const side = (from, to) => between(corners[first + from], corners[first + to], 0.5);
    return [
      [side(0, columns), side(1, columns + 1)],
      [side(0, 1), side(columns, columns + 1)],
    ];
  }).flat();
}

test('with its defaults, the caliper measures every square of photographed chessboards', async ({
  skip,
}) => {
  const folder = sharedData('images/chessboard', skip);
  const errors = [];
  for (const file of readdirSync(folder)) {
    const { data, info } = await sharp(join(folder, file))
      .greyscale()
      .raw()
      .toBuffer({ resolveWithObject: true });
    const image = { width: info.width, height: info.height, format: 'Mono8', data };
    for (const [start, end] of spansOf(findBoard(image, BOARD).view.corners)) {
      const [from, to] = [between(start, end, -0.4), between(start, end, 1.4)];
      const region = { shape: 'line', ...from, to_x: to.x, to_y: to.y };
      const { width = Infinity } = run('caliper', image, { region }).measurements;
      errors.push(Math.abs(width - Math.hypot(end.x - start.x, end.y - start.y)));
    }
  }
  errors.sort((a, b) => a - b);
  expect(errors.length).toBe(13 * 80);
  expect(errors.at(-1)).toBeLessThan(1.5);
  expect(errors[errors.length / 2]).toBeLessThan(0.25);
});
