import type { Point } from '../../../shared/areas.ts';
import type { BoardView, ImageSize } from '../../../shared/board.ts';
import {
  chained,
  type Lens,
  projected,
  reversed,
  throughLens,
  withoutLens,
} from '../../../shared/plane.ts';
import { distanceBetween, rootMeanSquare } from '../../../shared/rigid-fit.ts';
import { type Adjustment, adjust, type Unknowns } from './adjust.ts';
import { fitHomography, normalising, rescaled } from './homography.ts';
import { focalLengthOf, homographyOf, poseOf } from './pose.ts';

/** Views of one size, and where their corners are on the board. */
export interface Observations extends ImageSize {
  onBoard: Point[];
  views: BoardView[];
}

export interface LensFit {
  lens: Lens;
  /** For each view: from the board's millimetres to pixels that are free of distortion. */
  homographies: number[][];
  /** For each view: how far each corner is from where the model puts it. */
  distances: number[][];
  viewErrors: number[];
  /** The root mean square of the distances between all corners and where the model puts them. */
  error: number;
  /** The standard deviation, in pixels, of where the model puts this point of a view's plane. */
  doubtAt(view: number, point: Point): number;
}

/** How the unknowns of a fit make a lens and each view's homography. */
interface Model {
  lensOf(shared: number[]): Lens;
  /** From the normalised board to focal lengths from the lens's axis. */
  viewOf(own: number[], view: number): number[];
  /** For each shared unknown, what is usual and how widely lenses differ. It settles what the views leave open. */
  usual: [value: number, spread: number][];
  start: Unknowns;
}

/** No corner of a printed board is placed better than this, in pixels. */
const LEAST_NOISE = 0.03;
const USUAL_NOISE = 0.2;
/** A focal length that is less sure than this share of itself was not measured. */
const MOST_FOCAL_DOUBT = 0.03;
const OTHER_ASPECTS = [1 / 4, 1 / 2, 2, 4];
const VIEWS_FOR_ASPECT = 4;
/** Pixels are taken to be square unless another shape leaves no more than this share of the error. */
const CLEARLY_BETTER = 0.7;

const pixelsOf = ({ fx, fy, cx, cy }: Lens): number[] => [fx, 0, cx, 0, fy, cy, 0, 0, 1];
const halfDiagonalOf = ({ width, height }: ImageSize): number => Math.hypot(width, height) / 2;

function fitModel(
  { onBoard, views }: Observations,
  model: Model,
): LensFit & { adjusted: Adjustment; noise: number } {
  const normalise = normalising(onBoard);
  const homographyFor = (lens: Lens, own: number[], view: number): number[] =>
    chained(chained(normalise, model.viewOf(own, view)), pixelsOf(lens));
  const placesOf = (points: Point[], shared: number[], own: number[], view: number): Point[] => {
    const lens = model.lensOf(shared);
    const homography = homographyFor(lens, own, view);
    return points.map((point) => throughLens(lens, projected(homography, point)));
  };
  const residualsOf = (shared: number[], own: number[], view: number): number[] => {
    const residuals: number[] = [];
    placesOf(onBoard, shared, own, view).forEach(({ x, y }, index) => {
      const seen = views[view]?.corners[index] as Point;
      residuals.push(x - seen.x, y - seen.y);
    });
    return residuals;
  };
  const distancesOf = ({ shared, own }: Unknowns): number[][] =>
    views.map(({ corners }, view) => {
      const places = placesOf(onBoard, shared, own[view] as number[], view);
      return places.map((place, index) => distanceBetween(place, corners[index] as Point));
    });
  const adjustWith = (noise: number, start: Unknowns): Adjustment => {
    const priors = model.usual.map(([value, spread]) => ({ value, weight: noise / spread }));
    return adjust({ residualsOf, priors }, start);
  };

  // How much the usual values count depends on the noise, which only a first fit shows.
  const first = adjustWith(USUAL_NOISE, model.start);
  const noise = Math.max(LEAST_NOISE, rootMeanSquare(distancesOf(first).flat()));
  const adjusted = adjustWith(noise, first);
  const lens = model.lensOf(adjusted.shared);
  const distances = distancesOf(adjusted);
  const viewErrors = distances.map(rootMeanSquare);
  return {
    lens,
    homographies: adjusted.own.map((own, view) => homographyFor(lens, own, view)),
    distances,
    viewErrors,
    error: rootMeanSquare(viewErrors),
    doubtAt: (view, point) =>
      noise *
      adjusted.deviationOf(view, (shared, own) =>
        placesOf([point], shared, own, view).flatMap(({ x, y }) => [x, y]),
      ),
    adjusted,
    noise,
  };
}

/** A homography in the terms of `Model.viewOf`. */
function inModelTerms(homography: number[], onBoard: Point[], lens: Lens): number[] {
  const fromNormalised = chained(reversed(normalising(onBoard)), homography);
  return rescaled(chained(fromNormalised, reversed(pixelsOf(lens))));
}

/** Each view has a homography of its own, free of any pinhole. So it also suits a telecentric lens. */
function fitFreeViews(seen: Observations, lensOf: Model['lensOf'], usual: Model['usual']): LensFit {
  const shared = usual.map(([value]) => value);
  const lens = lensOf(shared);
  const own = seen.views.map(({ corners }) => {
    const straight = corners.map((corner) => withoutLens(lens, corner));
    return inModelTerms(fitHomography(seen.onBoard, straight), seen.onBoard, lens).slice(0, 8);
  });
  return fitModel(seen, {
    lensOf,
    viewOf: (eight) => [...eight, 1],
    usual,
    start: { shared, own },
  });
}

/** The lens must have an answer for every corner. */
export const fitBehindLens = (seen: Observations, lens: Lens): LensFit =>
  fitFreeViews(seen, () => lens, []);

/** Radial distortion and its centre, which any one view shows. Half the image's diagonal stands in for the focal length. */
export function fitRadialLens(seen: Observations, aspect = 1): LensFit {
  const unit = halfDiagonalOf(seen);
  const lensOf = ([x = 0, y = 0, k1 = 0, k2 = 0, k3 = 0]: number[]): Lens => ({
    fx: unit,
    fy: unit * aspect,
    cx: seen.width / 2 + x * unit,
    cy: seen.height / 2 + y * unit,
    distortion: [k1, k2, 0, 0, k3],
  });
  const spreads = [0.05, 0.05, 0.3, 0.03, 0.01];
  return fitFreeViews(
    seen,
    lensOf,
    spreads.map((spread) => [0, spread]),
  );
}

/** How much wider than high the pixels are. Unequal binning makes them so, and the distortion is then oval in the image. */
export function aspectOf(seen: Observations): number {
  const some = { ...seen, views: seen.views.slice(0, VIEWS_FOR_ASPECT) };
  const square = { aspect: 1, error: CLEARLY_BETTER * fitRadialLens(some).error };
  return OTHER_ASPECTS.map((aspect) => ({
    aspect,
    error: fitRadialLens(some, aspect).error,
  })).reduce((best, other) => (other.error < best.error ? other : best), square).aspect;
}

/** OpenCV's usual model, started from the radial fit. Undefined if the views do not show the focal length. */
export function fitFullLens(seen: Observations, radial: LensFit): LensFit | undefined {
  const unit = halfDiagonalOf(seen);
  const homographies = radial.homographies.map((each) =>
    inModelTerms(each, seen.onBoard, radial.lens),
  );
  const focal = focalLengthOf(homographies);
  if (!(focal > 0 && Number.isFinite(focal))) return undefined;
  const poses = homographies.map((homography) => poseOf(homography, focal));

  // The distortion's unknowns stay in half diagonals, so that they have one size for every lens.
  const lensOf = (shared: number[]): Lens => {
    const [f = 0, aspect = 0, x = 0, y = 0, k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0] = shared;
    return {
      fx: f * unit,
      fy: f * aspect * radial.lens.fy,
      cx: radial.lens.cx + x * unit,
      cy: radial.lens.cy + y * unit,
      distortion: [k1 * f ** 2, k2 * f ** 4, p1 * f, p2 * f, k3 * f ** 6],
    };
  };
  const [k1 = 0, k2 = 0, , , k3 = 0] = radial.lens.distortion;
  const usual: Model['usual'] = [
    [focal, 100 * focal],
    [1, 0.1],
    [0, 0.2],
    [0, 0.2],
    [0, 1],
    [0, 0.1],
    [0, 0.01],
    [0, 0.01],
    [0, 0.03],
  ];
  const fit = fitModel(seen, {
    lensOf,
    viewOf: (pose, view) => homographyOf(poses[view]?.rotation ?? [], pose),
    usual,
    start: { shared: [focal, 1, 0, 0, k1, k2, 0, 0, k3], own: poses.map(({ pose }) => pose) },
  });
  const focalDoubt = fit.noise * fit.adjusted .deviationOf(0, ([f = 0]) => [Math.log(f)]);
  return focalDoubt < MOST_FOCAL_DOUBT && fit.lens.fy > 0 ? fit : undefined;
}
