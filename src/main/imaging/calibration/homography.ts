import { Matrix, solve } from 'ml-matrix';
import type { Point } from '../../../shared/areas.ts';
import { chained, projected, reversed } from '../../../shared/plane.ts';
import { centreOf, radiusOf } from '../../../shared/rigid-fit.ts';

/** Moves the points' centre to the origin and scales them to a radius of 1, which keeps equations well-conditioned. */
export function normalising(points: Point[]): number[] {
  const [{ x, y }, radius] = [centreOf(points), radiusOf(points)];
  return [1 / radius, 0, -x / radius, 0, 1 / radius, -y / radius, 0, 0, 1];
}

/** The same homography with 1 as its last number. */
export const rescaled = (homography: number[]): number[] =>
  homography.map((value) => value / (homography[8] as number));

/** By linear least squares, which is near enough for a start. */
export function fitHomography(points: Point[], targets: Point[]): number[] {
  const [from, to] = [normalising(points), normalising(targets)];
  const equations = points.flatMap((point, index) => {
    const { x, y } = projected(from, point);
    const { x: u, y: v } = projected(to, targets[index] as Point);
    return [
      [x, y, 1, 0, 0, 0, -u * x, -u * y, u],
      [0, 0, 0, x, y, 1, -v * x, -v * y, v],
    ];
  });
  const known = Matrix.columnVector(equations.map((row) => row[8] as number));
  const solved = solve(
    new Matrix(equations.map((row) => row.slice(0, 8))),
    known,
    true,
  ).to1DArray();
  return rescaled(chained(chained(from, [...solved, 1]), reversed(to)));
}
