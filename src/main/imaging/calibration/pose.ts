import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { chained } from '../../../shared/plane.ts';

/*
 * How a flat board stands before a pinhole. The homographies here lead from the board to the image,
 * measured from the lens's axis.
 */

/**
 * Zhang's start, for square pixels and a known axis: the board's own axes are at right angles and of
 * one length, which gives two equations a view. Not a number if no view has any perspective.
 */
export function focalLengthOf(homographies: number[][]): number {
  let [product, square] = [0, 0];
  for (const [a = 0, b = 0, , d = 0, e = 0, , g = 0, h = 0] of homographies) {
    const equations = [
      [a * b + d * e, g * h],
      [(a * a + d * d - b * b - e * e) / 2, (g * g - h * h) / 2],
    ] as const;
    for (const [inImage, inDepth] of equations) {
      product -= inImage * inDepth;
      square += inDepth * inDepth;
    }
  }
  return Math.sqrt(product / square);
}

/** A pose is six numbers: a small turn about each axis, which follows `rotation`, and the board's place. */
export function poseOf(
  homography: number[],
  focal: number,
): { rotation: number[]; pose: number[] } {
  const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, i = 0] = homography;
  const axes = new Matrix([
    [a / focal, b / focal],
    [d / focal, e / focal],
    [g, h],
  ]);
  const { leftSingularVectors, rightSingularVectors, diagonal } = new SingularValueDecomposition(
    axes,
  );
  const size = ((diagonal[0] as number) + (diagonal[1] as number)) / 2;
  const atRightAngles = leftSingularVectors.mmul(rightSingularVectors.transpose());
  return {
    rotation: atRightAngles.addColumn([0, 0, 0]).to1DArray(),
    pose: [0, 0, 0, c / focal / size, f / focal / size, i / size],
  };
}

/** The rotation of the quaternion (1, x, y, z), 3x3. */
function turnOf(x: number, y: number, z: number): number[] {
  const twice = 2 / (1 + x * x + y * y + z * z);
  return [
    [1 - twice * (y * y + z * z), twice * (x * y - z), twice * (x * z + y)],
    [twice * (x * y + z), 1 - twice * (x * x + z * z), twice * (y * z - x)],
    [twice * (x * z - y), twice * (y * z + x), 1 - twice * (x * x + y * y)],
  ].flat();
}

/** The reverse of `poseOf`, for a focal length of 1. */
export function homographyOf(rotation: number[], pose: number[]): number[] {
  const [aboutX = 0, aboutY = 0, aboutZ = 0, x = 0, y = 0, z = 0] = pose;
  return chained(rotation, turnOf(aboutX, aboutY, aboutZ))
    .with(2, x)
    .with(5, y)
    .with(8, z);
}
