import type { Point } from '../../../shared/areas.ts';
import { type Board, type BoardView, cornersOf } from '../../../shared/board.ts';
import {
  type Lens,
  type Plane,
  projected,
  reversed,
  toImage,
  withoutLens,
} from '../../../shared/plane.ts';
import type { Image } from '../image.ts';

/* Flat scenes as a camera with a known lens sees them. Lengths in a scene are millimetres from its middle. */

export interface TestCamera {
  width: number;
  height: number;
  lens: Lens;
}

/** Where a scene's middle is before the camera, in millimetres, and how it is turned, in degrees. */
export interface Placement {
  x?: number;
  y?: number;
  distance?: number;
  turn?: number;
  tiltX?: number;
  tiltY?: number;
}

/** The grey level at each point. */
export type Scene = (x: number, y: number) => number;

export const BOARD: Board = { columns: 9, rows: 6, square_mm: 25 };

export const WIDE_CAMERA: TestCamera = {
  width: 640,
  height: 480,
  lens: { fx: 540, fy: 540, cx: 328, cy: 235, distortion: [-0.27, 0.08, 0.001, -0.0005, 0] },
};

/** A good set for `BOARD` and `WIDE_CAMERA`. The last suits the parts' plane. */
export const PLACEMENTS: Placement[] = [
  { x: -95, y: -70, distance: 400, tiltX: 20, tiltY: -20 },
  { x: 90, y: -65, distance: 400, tiltX: 20, tiltY: 25, turn: 5 },
  { x: -95, y: 75, distance: 400, tiltX: -25, tiltY: -15, turn: -4 },
  { x: 90, y: 75, distance: 400, tiltX: -20, tiltY: 20 },
  { distance: 360, tiltY: 30, turn: 80 },
  { distance: 260, tiltX: 8, tiltY: -5, turn: 2 },
];

/** The truth: from the camera's pixels to the scene's millimetres. */
export function truePlane({ lens }: TestCamera, placement: Placement): Plane {
  const { x = 0, y = 0, distance = 300, turn = 0, tiltX = 0, tiltY = 0 } = placement;
  const spun = (a: number, b: number, degrees: number): [number, number] => {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    return [cos * a - sin * b, sin * a + cos * b];
  };
  const direction = (alongX: number, alongY: number): number[] => {
    const [x1, y1] = spun(alongX, alongY, turn);
    const [y2, z2] = spun(y1, 0, tiltX);
    const [z3, x3] = spun(z2, x1, tiltY);
    return [x3, y2, z3];
  };
  const columns = [direction(1, 0), direction(0, 1), [x, y, distance]];
  const toPixels = [
    ...columns.map(([a = 0, , depth = 0]) => lens.fx * a + lens.cx * depth),
    ...columns.map(([, b = 0, depth = 0]) => lens.fy * b + lens.cy * depth),
    ...columns.map(([, , depth = 0]) => depth),
  ];
  return { lens, homography: reversed(toPixels) };
}

/** The board on its white sheet, which lies on `background`. */
export function boardScene(
  { columns, rows, square_mm }: Board,
  background: Scene = () => 120,
): Scene {
  return (x, y) => {
    const [across, down] = [x / square_mm + (columns + 1) / 2, y / square_mm + (rows + 1) / 2];
    const outside = Math.max(-across, -down, across - columns - 1, down - rows - 1);
    if (outside > 0.4) return background(x, y);
    return outside < 0 && (Math.floor(across) + Math.floor(down)) % 2 === 0 ? 30 : 220;
  };
}

/** Where the board's corners truly are. */
export function trueView(camera: TestCamera, placement: Placement, board = BOARD): BoardView {
  const plane = truePlane(camera, placement);
  const middle = (count: number): number => ((count - 1) * board.square_mm) / 2;
  const corners = cornersOf(board).map(({ x, y }) =>
    toImage(plane, { x: x - middle(board.columns), y: y - middle(board.rows) }),
  );
  return { width: camera.width, height: camera.height, corners };
}

const SAMPLES = 8;
const straightened = new WeakMap<TestCamera, Point[]>();

/** The corners of all pixels, free of distortion. */
function latticeOf(camera: TestCamera): Point[] {
  const { width, height, lens } = camera;
  const lattice =
    straightened.get(camera) ??
    Array.from({ length: (width + 1) * (height + 1) }, (_, at) =>
      withoutLens(lens, { x: at % (width + 1), y: Math.floor(at / (width + 1)) }),
    );
  straightened.set(camera, lattice);
  return lattice;
}

/** The scene's mean over the pixel that has its first corner and two neighbours at these points. */
function meanOver(scene: Scene, from: Point, right: Point, below: Point): number {
  let sum = 0;
  for (let sample = 0; sample < SAMPLES ** 2; sample++) {
    // No two samples share a row or a column, so that level edges are placed as finely as others.
    const u = (sample + 0.5) / SAMPLES ** 2;
    const v = ((sample % SAMPLES) + (Math.floor(sample / SAMPLES) + 0.5) / SAMPLES) / SAMPLES;
    sum += scene(
      from.x + u * (right.x - from.x) + v * (below.x - from.x),
      from.y + u * (right.y - from.y) + v * (below.y - from.y),
    );
  }
  return sum / SAMPLES ** 2;
}

export function photograph(
  camera: TestCamera,
  placement: Placement,
  scene = boardScene(BOARD),
): Image {
  const { width, height } = camera;
  const { homography } = truePlane(camera, placement);
  const points = latticeOf(camera).map((point) => projected(homography, point));
  const levels = points.map(({ x, y }) => scene(x, y));
  const data = new Uint8Array(width * height).map((_, pixel) => {
    const at = pixel + Math.floor(pixel / width);
    const under = at + width + 1;
    const level = levels[at] as number;
    if (levels[at + 1] === level && levels[under] === level && levels[under + 1] === level) {
      return Math.round(level);
    }
    return Math.round(
      meanOver(scene, points[at] as Point, points[at + 1] as Point, points[under] as Point),
    );
  });
  return { width, height, format: 'Mono8', data };
}

/** A file that the station reads. */
export function pgmOf({ width, height, data }: Image): Buffer {
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), data]);
}
