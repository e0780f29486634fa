import type { Point } from './areas.ts';
import { projected } from './plane.ts';

/** A turn and a shift, perhaps of the mirror image. It changes no length. */
export interface RigidFit {
  /** 3x3, row by row. */
  transform: number[];
  /** By how much the targets are larger than the points. It is not part of `transform`. */
  scale: number;
  /** How far each point ends from its target. */
  residuals: number[];
}

export const rootMeanSquare = (values: number[]): number =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

export const distanceBetween = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export function centreOf(points: Point[]): Point {
  const mean = (axis: 'x' | 'y'): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean('x'), y: mean('y') };
}

/** How far the points typically are from their centre. */
export function radiusOf(points: Point[]): number {
  const centre = centreOf(points);
  return rootMeanSquare(points.map((point) => distanceBetween(point, centre)));
}

function fitWithHand(points: Point[], targets: Point[], hand: 1 | -1): RigidFit {
  const [from, to] = [centreOf(points), centreOf(targets)];
  let [along, across] = [0, 0];
  points.forEach((point, index) => {
    const target = targets[index] as Point;
    const [x, y] = [point.x - from.x, hand * (point.y - from.y)];
    along += x * (target.x - to.x) + y * (target.y - to.y);
    across += x * (target.y - to.y) - y * (target.x - to.x);
  });
  const angle = Math.atan2(across, along);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const transform = [
    [cos, -sin * hand, to.x - cos * from.x + sin * hand * from.y],
    [sin, cos * hand, to.y - sin * from.x - cos * hand * from.y],
    [0, 0, 1],
  ].flat();
  const residuals = points.map((point, index) =>
    distanceBetween(projected(transform, point), targets[index] as Point),
  );
  return { transform, scale: radiusOf(targets) / radiusOf(points), residuals };
}

/** Lays the points on their targets by least squares, mirrored if that fits better. */
export function fitRigid(points: Point[], targets: Point[]): RigidFit & { mirrored: boolean } {
  const [plain, mirror] = [fitWithHand(points, targets, 1), fitWithHand(points, targets, -1)];
  const mirrored = rootMeanSquare(mirror.residuals) < rootMeanSquare(plain.residuals);
  return { ...(mirrored ? mirror : plain), mirrored };
}
