import type { Point } from '../../../shared/areas.ts';
import { type Board, type BoardView, cornersOf, coverageOf } from '../../../shared/board.ts';
import { CALIBRATION_FORMAT, type Calibration } from '../../../shared/calibration.ts';
import { chained, pixelAreaAt, projected, reversed, toPlane } from '../../../shared/plane.ts';
import { centreOf, distanceBetween, rootMeanSquare } from '../../../shared/rigid-fit.ts';
import type { FitOutcome, FitRequest } from './contract.ts';
import { rescaled } from './homography.ts';
import {
  aspectOf,
  fitBehindLens,
  fitFullLens,
  fitRadialLens,
  type LensFit,
  type Observations,
} from './lens-models.ts';
import {
  LEAST_VIEWS_FOR_FULL_LENS,
  outsideCalibratedArea,
  refusalOfFit,
  refusalOfViews,
} from './refusals.ts';

/** The radial model has more freedom in each view. If it fits this much better, the lens is no pinhole. */
const MOST_PINHOLE_PENALTY = 1.5;
/** The lens is always trusted this many times as far out as its farthest corner. */
const LEAST_REACH = 1.1;
/** It is trusted farther while its doubt stays below this share of the image's diagonal. */
const MOST_DOUBT = 0.002;

function fitLens(
  seen: Observations,
  kept: Calibration | undefined,
): { fit: LensFit; model: Calibration['lens_model'] } {
  if (kept) return { fit: fitBehindLens(seen, kept.lens), model: kept.lens_model };
  const radial = fitRadialLens(seen, aspectOf(seen));
  const full = seen.views.length >= LEAST_VIEWS_FOR_FULL_LENS && fitFullLens(seen, radial);
  return full && full.error < MOST_PINHOLE_PENALTY * radial.error + 0.01
    ? { fit: full, model: 'full' }
    : { fit: radial, model: 'radial' };
}

/** The lens's `reach`: rings around its axis are tried outwards, until one is in doubt or all are outside the image. */
function reachOf(fit: LensFit, { views, width, height }: Observations, view: number): number {
  const { fx, fy, cx, cy } = fit.lens;
  const plane = { lens: fit.lens, homography: reversed(fit.homographies[view] as number[]) };
  const mostDoubt = MOST_DOUBT * Math.hypot(width, height);
  const radiusAt = ({ x, y }: Point): number => Math.hypot((x - cx) / fx, (y - cy) / fy);
  const isSure = (radius: number): boolean =>
    Array.from({ length: 24 }, (_, step) => (step * Math.PI) / 12)
      .map((angle) => ({
        x: Math.min(width, Math.max(0, cx + fx * radius * Math.cos(angle))),
        y: Math.min(height, Math.max(0, cy + fy * radius * Math.sin(angle))),
      }))
      .every((pixel) => fit.doubtAt(view, toPlane(plane, pixel)) < mostDoubt);

  const wholeImage = Math.max(
    ...[0, width].flatMap((x) => [0, height].map((y) => radiusAt({ x, y }))),
  );
  let reach =
    LEAST_REACH * Math.max(...views.map(({ corners }) => Math.max(...corners.map(radiusAt))));
  while (reach < wholeImage && isSure(1.05 * reach)) reach *= 1.05;
  return reach;
}

/**
 * From the board's millimetres to the plane's. Of the board's four sides, x runs along the one that
 * points most nearly to the right in the image, and the origin is the top left corner.
 */
function naturalAxes({ columns, rows, square_mm }: Board, toPixels: number[]): number[] {
  const [width, height] = [(columns - 1) * square_mm, (rows - 1) * square_mm];
  const middle = { x: width / 2, y: height / 2 };
  const from = projected(toPixels, middle);
  const rightwardness = ([x = 0, y = 0]: number[]): number => {
    const to = projected(toPixels, { x: middle.x + x * square_mm, y: middle.y + y * square_mm });
    return (to.x - from.x) / distanceBetween(from, to);
  };
  return [
    [1, 0, 0, 0, 1, 0, 0, 0, 1],
    [0, 1, 0, -1, 0, width, 0, 0, 1],
    [-1, 0, width, 0, -1, height, 0, 0, 1],
    [0, -1, height, 1, 0, 0, 0, 0, 1],
  ].reduce((best, axes) => (rightwardness(axes) > rightwardness(best) ? axes : best));
}

export function outermostOf({ columns, rows }: Board, corners: Point[]): Point[] {
  return [0, columns - 1, columns * rows - 1, columns * (rows - 1)].map(
    (at) => corners[at] as Point,
  );
}

export function fitCalibration(request: FitRequest): FitOutcome {
  const ofViews = refusalOfViews(request);
  if (ofViews) return ofViews;
  const { board, views, plane: planeView, keepLensOf } = request;
  const { width, height, corners } = views[planeView] as BoardView;
  const seen = { width, height, views, onBoard: cornersOf(board) };
  const { fit, model } = fitLens(seen, keepLensOf);
  const ofFit = refusalOfFit(fit, seen);
  if (ofFit) return ofFit;

  const lens = keepLensOf?.lens ?? { ...fit.lens, reach: reachOf(fit, seen, planeView) };
  const toPixels = fit.homographies[planeView] as number[];
  const axes = naturalAxes(board, toPixels);
  const plane = { lens, homography: rescaled(chained(reversed(toPixels), axes)) };
  const errors = corners.map((corner, index) =>
    distanceBetween(toPlane(plane, corner), projected(axes, seen.onBoard[index] as Point)),
  );
  if (!errors.every(Number.isFinite)) return { refusal: outsideCalibratedArea(), view: planeView };

  const calibration: Calibration = {
    format: CALIBRATION_FORMAT,
    version: 1,
    image: { width, height },
    lens,
    lens_model: model,
    homography: plane.homography,
    board,
    laid_at: outermostOf(board, corners),
    figures: {
      rms_px: fit.error,
      error_mm: rootMeanSquare(errors),
      worst_mm: Math.max(...errors),
      mm_per_px: Math.sqrt(pixelAreaAt(plane, centreOf(corners))),
      views: views.length,
      coverage_percent: coverageOf(board, views).percent,
    },
    taken_at: new Date().toISOString(),
  };
  return { calibration, view_rms_px: fit.viewErrors };
}
