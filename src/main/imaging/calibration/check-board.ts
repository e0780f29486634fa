import type { Point } from '../../../shared/areas.ts';
import { cornersOf } from '../../../shared/board.ts';
import { type BoardCheck, boardPlaneOf, type Calibration } from '../../../shared/calibration.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import { pixelAreaAt, toPlane } from '../../../shared/plane.ts';
import { centreOf, distanceBetween, fitRigid, rootMeanSquare } from '../../../shared/rigid-fit.ts';
import type { CheckOutcome, CheckRequest } from './contract.ts';
import { outermostOf } from './fit-calibration.ts';
import { outsideCalibratedArea } from './refusals.ts';

/** The error that is allowed: so many times the calibration's own, and no less than so many pixels. */
const ALLOWED = { times: 2, pixels: 0.3 };
/** A board counts as seen where it lay if no outer corner is farther off than so many allowed errors. */
const SAME_SPOT = 3;

/** Null if it is not known where this board lay. */
function shiftOf({ laid_at, lens, homography }: Calibration, outermost: Point[]): number | null {
  if (!laid_at || !homography) return null;
  const before = laid_at.map((pixel) => toPlane({ lens, homography }, pixel));
  const toNearest = (corner: Point): number =>
    Math.min(...before.map((other) => distanceBetween(corner, other)));
  return Math.max(...outermost.map(toNearest));
}

function wordsOf({ verdict, error_mm: error, limit_mm: limit }: BoardCheck): Phrase {
  switch (verdict) {
    case 'unmoved':
      return phrase(
        'calibration.check-unmoved',
        'The camera has not moved: the board is seen where it lay, and measures true to {error} mm.',
        { error, decimals: 3 },
      );
    case 'lengths_true':
      return phrase(
        'calibration.check-lengths-true',
        'Lengths are right: the board measures true to {error} mm. Whether the camera has slid or turned shows only if the board lies exactly where it lay at the calibration. If it does lie there, positions are now wrong.',
        { error, decimals: 3 },
      );
    case 'moved':
      return phrase(
        'calibration.check-moved',
        "The board measures wrong by {error} mm, and {limit} mm are allowed. If it lies flat in the parts' plane, the camera or its lens has moved, or the calibration is poor at this spot. Calibrate again.",
        { error, limit, decimals: 3 },
      );
  }
}

/** Measures the board with the calibration, and compares it with a true one wherever that fits best. */
export function checkBoard({ calibration, board, view, geometry }: CheckRequest): CheckOutcome {
  const found = boardPlaneOf(calibration, { width: view.width, height: view.height, geometry });
  if ('misfit' in found) return { refusal: found.misfit };
  const measured = view.corners.map((corner) => toPlane(found.plane, corner));
  if (measured.some(({ x }) => Number.isNaN(x))) return { refusal: outsideCalibratedArea() };

  const { residuals, scale } = fitRigid(cornersOf(board), measured);
  const error_mm = rootMeanSquare(residuals);
  const { rms_px = 0, mm_per_px = 0, error_mm: ownError = 0 } = calibration.figures ?? {};
  const limit_mm = Math.max(
    ALLOWED.times * Math.max(ownError, rms_px * mm_per_px),
    ALLOWED.pixels * Math.sqrt(pixelAreaAt(found.plane, centreOf(view.corners))),
  );
  const shift_mm = shiftOf(calibration, outermostOf(board, measured));
  const isSameSpot = shift_mm !== null && shift_mm <= SAME_SPOT * limit_mm;
  const ifLengthsHold = isSameSpot ? 'unmoved' : 'lengths_true';
  const check: BoardCheck = {
    verdict: error_mm <= limit_mm ? ifLengthsHold : 'moved',
    error_mm,
    worst_mm: Math.max(...residuals),
    limit_mm,
    scale_percent: 100 * (scale - 1),
    shift_mm,
  };
  return { check, words: wordsOf(check) };
}
