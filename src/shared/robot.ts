import { z } from 'zod';
import type { Point } from './areas.ts';
import { fitLine, offsetFrom } from './fits.ts';
import { type Phrase, phrase } from './phrase.ts';
import { type Plane, toPlane } from './plane.ts';
import { fitRigid, radiusOf, rootMeanSquare } from './rigid-fit.ts';

const Place = z.object({ x: z.number(), y: z.number() });

/** One spot: in the pixels of the calibration's own images, and in the robot's millimetres. */
export const RobotPair = z.object({ pixel: Place, robot: Place });
export type RobotPair = z.infer<typeof RobotPair>;

export const RobotFit = z.object({
  pairs: z.array(RobotPair).min(3).max(100),
  /** 3x3, row by row: from the board's millimetres to the robot's. It changes no length. */
  transform: z.array(z.number()).length(9),
  /** Whether the robot's angles run against the image's, as they do where its z points at the camera. */
  mirrored: z.boolean(),
  /** The robot's lengths over the camera's. It is reported, and not applied. */
  scale: z.number(),
  /** One for each pair. */
  residuals_mm: z.array(z.number()),
  rms_mm: z.number(),
});
export type RobotFit = z.infer<typeof RobotFit>;

/** A refusal has the residuals where they help to find the pair that is wrong. */
export type RobotOutcome = { robot: RobotFit } | { refusal: Phrase; residuals_mm?: number[] };

/* All three are shares of how far the points are from their centre. */
const LEAST_BREADTH = 0.1;
const MOST_SCALE_ERROR = 0.03;
const MOST_RESIDUAL = 0.03;

/** Points on a line fit their mirror image as well as themselves. */
function isOnOneLine(points: Point[]): boolean {
  const line = fitLine(points);
  const breadth = rootMeanSquare(points.map((point) => offsetFrom(line, point)));
  return !(breadth > LEAST_BREADTH * radiusOf(points));
}

/** `plane` is the board's, with no robot in it: see `boardPlaneOf`. */
export function fitRobot(pairs: RobotPair[], plane: Plane): RobotOutcome {
  if (pairs.length < 3) {
    return { refusal: phrase('robot.too-few', 'Give at least three pairs of points.') };
  }
  const seen = pairs.map(({ pixel }) => toPlane(plane, pixel));
  const outside = seen.findIndex(({ x, y }) => !Number.isFinite(x + y));
  if (outside >= 0) {
    const refusal = phrase('robot.outside', 'Point {number} is outside the calibrated area.', {
      number: outside + 1,
    });
    return { refusal };
  }
  if (isOnOneLine(seen)) {
    const refusal = phrase(
      'robot.on-one-line',
      'The points lie nearly on one line. Choose points that span a wide triangle.',
    );
    return { refusal };
  }

  const targets = pairs.map(({ robot }) => robot);
  const { transform, mirrored, scale, residuals: residuals_mm } = fitRigid(seen, targets);
  if (!(Math.abs(scale - 1) <= MOST_SCALE_ERROR)) {
    const refusal = phrase(
      'robot.other-scale',
      "The robot's distances are {scale} times those that the camera measures. Check the coordinates, that they are in millimetres, and the size of the board's squares.",
      { scale, decimals: 3 },
    );
    return { refusal, residuals_mm };
  }
  const worst = Math.max(...residuals_mm);
  if (worst > MOST_RESIDUAL * radiusOf(seen)) {
    const refusal = phrase(
      'robot.pairs-disagree',
      'The pairs disagree by up to {residual} mm. Check the coordinates of each.',
      { residual: worst, decimals: 2 },
    );
    return { refusal, residuals_mm };
  }
  const rms_mm = rootMeanSquare(residuals_mm);
  return { robot: { pairs, transform, mirrored, scale, residuals_mm, rms_mm } };
}
