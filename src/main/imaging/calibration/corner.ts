import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Point } from '../../../shared/areas.ts';
import type { Image } from '../image.ts';
import { type Grey, greyOf, levelAt, smoothed } from './grey.ts';

/** How much of the way to the nearest other edge is looked at. A board's outer squares are often cut short. */
const WINDOW_SHARE = 0.35;
const LEAST_RADIUS = 3;
/** A larger window is averaged down to this, which costs less and loses little. */
const MOST_RADIUS = 16;
const MOST_ROUNDS = 12;
const CLOSE_ENOUGH = 0.002;
/** What may be left unexplained, as a share of the variation. More means that something covers the corner. */
const MOST_ASYMMETRY = 0.2;
const UNKNOWNS = 4;

/**
 * A corner looks the same after half a turn, in any perspective and with any even blur. This is one
 * least-squares step towards the point of which that is most true. Light that grows across the
 * window would pull it aside, so its slope is solved for too.
 */
function stepToSymmetry(
  grey: Grey,
  { x, y }: Point,
  radius: number,
): (Point & { asymmetry: number }) | undefined {
  const normal = new Float64Array(UNKNOWNS * UNKNOWNS);
  const pull = new Float64Array(UNKNOWNS);
  const slopes = new Float64Array(UNKNOWNS);
  const sums = { weight: 0, level: 0, square: 0, difference: 0 };
  const gap = (dx: number, dy: number, shiftX: number, shiftY: number): number =>
    levelAt(grey, x + shiftX + dx, y + shiftY + dy) -
    levelAt(grey, x + shiftX - dx, y + shiftY - dy);
  const whole = Math.floor(radius);
  for (let dy = 0; dy <= whole; dy++) {
    for (let dx = dy === 0 ? 1 : -whole; dx <= whole; dx++) {
      const weight = 1 - (dx * dx + dy * dy) / (radius * radius);
      if (weight <= 0) continue;
      const difference = gap(dx, dy, 0, 0);
      const level = levelAt(grey, x + dx, y + dy) - difference / 2;
      slopes[0] = gap(dx, dy, 0.5, 0) - gap(dx, dy, -0.5, 0);
      slopes[1] = gap(dx, dy, 0, 0.5) - gap(dx, dy, 0, -0.5);
      slopes[2] = dx * level;
      slopes[3] = dy * level;
      if (Number.isNaN(slopes[0] + slopes[1])) continue;
      for (let row = 0; row < UNKNOWNS; row++) {
        const weighted = weight * (slopes[row] as number);
        pull[row] = (pull[row] as number) - weighted * difference;
        for (let column = 0; column < UNKNOWNS; column++) {
          const at = row * UNKNOWNS + column;
          normal[at] =
            (normal[at] as number) +
            weight * ((slopes[row] as number) * (slopes[column] as number));
        }
      }
      sums.weight += weight;
      sums.level += weight * level;
      sums.square += weight * level * level;
      sums.difference += weight * difference * difference;
    }
  }
  const system = new CholeskyDecomposition(Matrix.from1DArray(UNKNOWNS, UNKNOWNS, [...normal]));
  if (!system.isPositiveDefinite()) return undefined;
  const step = system.solve(Matrix.columnVector([...pull])).to1DArray();
  const explained = step.reduce((sum, value, index) => sum + value * (pull[index] as number), 0);
  const variation = sums.square - sums.level ** 2 / sums.weight;
  const asymmetry = Math.sqrt(Math.max(0, sums.difference - explained) / variation) / 2;
  return { x: step[0] as number, y: step[1] as number, asymmetry };
}

/**
 * The corner near `guess`, to a fraction of a pixel. `clearance` is the distance to the nearest
 * edge that does not run through it. Undefined if there is no clean corner.
 */
export function refineCorner(image: Image, guess: Point, clearance: number): Point | undefined {
  const radius = Math.max(LEAST_RADIUS, WINDOW_SHARE * clearance);
  const scale = Math.ceil(radius / MOST_RADIUS);
  const margin = Math.ceil(1.5 * radius + 4 * scale);
  const x = Math.max(0, Math.round(guess.x) - margin);
  const y = Math.max(0, Math.round(guess.y) - margin);
  const width = Math.min(image.width - x, 2 * margin);
  const height = Math.min(image.height - y, 2 * margin);
  const patch = smoothed(greyOf(image, { x, y, width, height }, scale));

  const at = { x: (guess.x - x) / scale, y: (guess.y - y) / scale };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const step = stepToSymmetry(patch, at, radius / scale);
    if (!step) return undefined;
    at.x += step.x;
    at.y += step.y;
    if (Math.hypot(step.x, step.y) > CLOSE_ENOUGH && round < MOST_ROUNDS - 1) continue;
    const corner = { x: x + at.x * scale, y: y + at.y * scale };
    const isNear = Math.hypot(corner.x - guess.x, corner.y - guess.y) < radius / 2;
    return isNear && step.asymmetry < MOST_ASYMMETRY ? corner : undefined;
  }
  return undefined;
}
