import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  PLACEMENTS,
  pgmOf,
  photograph,
  truePlane,
  WIDE_CAMERA,
} from '../src/main/imaging/calibration/scene.fixture.ts';
import { toImage } from '../src/shared/plane.ts';

const FLAT = PLACEMENTS.at(-1);
const HOLES = [
  { x: -90, y: -50 },
  { x: 70, y: 70 },
];
/** In millimetres, between the centres of the holes. */
export const HOLE_DISTANCE = 200;
export const TILTED_VIEWS = PLACEMENTS.length - 1;

/** Where the camera sees a point of the parts' plane, which is in millimetres from the board's middle. */
export function pixelOf(point) {
  const { x, y } = toImage(truePlane(WIDE_CAMERA, FLAT), point);
  return [x, y];
}
export const HOLE_PIXELS = HOLES.map(pixelOf);

/** Through a wide lens: a board of 25 mm squares in several places, then in the plane, and last a plate with two holes. */
export function drawBoards(folder) {
  mkdirSync(folder, { recursive: true });
  const plate = (x, y) => (HOLES.some((at) => Math.hypot(x - at.x, y - at.y) < 15) ? 30 : 220);
  const files = PLACEMENTS.map((at, index) => [
    `${index + 1}-board.pgm`,
    photograph(WIDE_CAMERA, at),
  ]);
  return [...files, ['plate.pgm', photograph(WIDE_CAMERA, FLAT, plate)]].map(([name, image]) => {
    writeFileSync(join(folder, name), pgmOf(image));
    return join(folder, name);
  });
}
