import { type Board, type BoardView, coverageOf, type ImageSize } from '../../../shared/board.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import { withoutLens } from '../../../shared/plane.ts';
import { centreOf, distanceBetween, radiusOf } from '../../../shared/rigid-fit.ts';
import type { FitRequest } from './contract.ts';
import type { LensFit } from './lens-models.ts';

/* Why a set of views makes no calibration. */

export interface Refusal {
  refusal: Phrase;
  view?: number;
}

export const LEAST_VIEWS_FOR_FULL_LENS = 3;
const MOST_VIEWS = 100;
/** In percent of the image. Several views are taken to learn the whole lens, so more is asked of them. */
const LEAST_COVERAGE = { few: 10, several: 25, planeOnly: 5 };
/** Views are alike if no corner has moved by this share of the board's radius. */
const LEAST_MOVE = 0.15;
/** A view does not fit if its error is this many times the median of the others. */
const ODD_ONE_OUT = 3;

/** In pixels. A fine sensor shows the same flaws of a board in more of them. */
const mostErrorFor = ({ width, height }: ImageSize): number =>
  Math.max(1, Math.hypot(width, height) / 2500);

export const outsideCalibratedArea = (): Phrase =>
  phrase(
    'calibration.board-outside',
    'The board reaches outside the calibrated area. Lay it nearer to the middle of the image.',
  );

function sizeRefusal({ views, plane, keepLensOf }: FitRequest): Refusal | undefined {
  const wanted = keepLensOf?.image ?? (views[plane] as BoardView);
  const view = views.findIndex(
    ({ width, height }) => width !== wanted.width || height !== wanted.height,
  );
  const odd = views[view];
  if (!odd) return undefined;
  const refusal = phrase(
    'calibration.sizes-differ',
    'An image has {width} x {height} pixels, but this calibration is for {wantedWidth} x {wantedHeight}.',
    {
      width: odd.width,
      height: odd.height,
      wantedWidth: wanted.width,
      wantedHeight: wanted.height,
    },
  );
  return { refusal, view };
}

/** The numbering of the corners does not count, as a board that is turned half round looks the same. */
function areAlike([first, ...others]: BoardView[]): boolean {
  if (!first || others.length === 0) return false;
  const least = LEAST_MOVE * radiusOf(first.corners);
  return others.every(
    ({ corners }) =>
      distanceBetween(centreOf(corners), centreOf(first.corners)) < least &&
      corners.every((corner) =>
        first.corners.some((other) => distanceBetween(corner, other) < least),
      ),
  );
}

function coverageRefusal(board: Board, views: BoardView[], least: number): Refusal | undefined {
  const { percent } = coverageOf(board, views);
  if (percent >= least) return undefined;
  const refusal = phrase(
    'calibration.little-covered',
    'The board covers {percent} % of the image, and {least} % are needed. Use a larger board, or show it in more places.',
    { percent: Math.floor(percent), least },
  );
  return { refusal };
}

export function refusalOfViews(request: FitRequest): Refusal | undefined {
  const { board, views, plane, keepLensOf } = request;
  const inPlane = views[plane];
  if (!inPlane) {
    return {
      refusal: phrase('calibration.no-plane-view', "No image shows the board in the parts' plane."),
    };
  }
  if (views.length > MOST_VIEWS) {
    return {
      refusal: phrase('calibration.too-many', 'Use at most {most} images.', { most: MOST_VIEWS }),
    };
  }
  const view = views.findIndex(({ corners }) => corners.length !== board.columns * board.rows);
  if (view >= 0) {
    return {
      refusal: phrase('calibration.other-board', 'An image was taken of another board.'),
      view,
    };
  }
  const ofSize = sizeRefusal(request);
  if (ofSize) return ofSize;
  if (keepLensOf) {
    const outside = views.findIndex(({ corners }) =>
      corners.some((corner) => Number.isNaN(withoutLens(keepLensOf.lens, corner).x)),
    );
    if (outside >= 0) return { refusal: outsideCalibratedArea(), view: outside };
    return coverageRefusal(board, [inPlane], LEAST_COVERAGE.planeOnly);
  }
  if (areAlike(views)) {
    const refusal = phrase(
      'calibration.all-alike',
      'All images show the board in the same place. Move and tilt it between them, or use only one.',
    );
    return { refusal };
  }
  return coverageRefusal(
    board,
    views,
    views.length < LEAST_VIEWS_FOR_FULL_LENS ? LEAST_COVERAGE.few : LEAST_COVERAGE.several,
  );
}

export function refusalOfFit({ viewErrors, error }: LensFit, size: ImageSize): Refusal | undefined {
  const most = mostErrorFor(size);
  const worst = Math.max(...viewErrors);
  const others = viewErrors.toSorted((a, b) => a - b).slice(0, -1);
  const usual = others[Math.floor(others.length / 2)];
  if (usual !== undefined && worst > Math.max(ODD_ONE_OUT * usual, most / 2)) {
    const refusal = phrase(
      'calibration.odd-view',
      'One image does not fit the others: its error is {error} px, and theirs {usual} px. The board may have been bent or moving. Leave it out.',
      { error: worst, usual, decimals: 2 },
    );
    return { refusal, view: viewErrors.indexOf(worst) };
  }
  if (error <= most) return undefined;
  const refusal = phrase(
    'calibration.large-error',
    'An error of {error} px remains, and {most} px are allowed. The board must be flat and still, and the lens must stay as it is.',
    { error, most, decimals: 2 },
  );
  return { refusal };
}
