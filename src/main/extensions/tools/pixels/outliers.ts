import {
  type CircleFigure,
  fitCircle,
  fitLine,
  type LineFigure,
  offsetFrom,
  type Plane,
  type Point,
  pixelAreaAt,
  toPlane,
} from '../../../sdk-worker.ts';

type Fitted = LineFigure | CircleFigure;

const FITS = {
  line: { fit: fitLine, pointsNeeded: 2 },
  circle: { fit: fitCircle, pointsNeeded: 3 },
};
export type FitKind = keyof typeof FITS;

const ROUNDS = 4;
const MOST_STARTS = 36;
/** In pixels. A point that is closer than this is no outlier, however well the others fit. */
const ALWAYS_NEAR = 0.5;
/** A bowed edge or an oval fits somewhat better in part, and is still to be fitted as a whole. */
const CLEARLY_BETTER = 4;

/** The points on the plane, enlarged so that a unit there is about a pixel. */
function flattened(points: Point[], plane: Plane | undefined): Point[] {
  const sample = points[points.length >> 1];
  if (!plane || !sample) return points;
  const pixelSize = Math.sqrt(pixelAreaAt(plane, sample));
  return points.map((point) => {
    const { x, y } = toPlane(plane, point);
    return { x: x / pixelSize, y: y / pixelSize };
  });
}

export function medianOf(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? Number.NaN;
}

/** Infinite for a figure that could not be fitted. */
function medianDistance(figure: Fitted, points: Point[]): number {
  const median = medianOf(points.map((point) => Math.abs(offsetFrom(figure, point))));
  return Number.isNaN(median) ? Infinity : median;
}

/** Whether the median distance is below this one. It needs no sorting. */
function areMostWithin(distance: number, figure: Fitted, points: Point[]): boolean {
  let count = 0;
  for (const point of points) if (Math.abs(offsetFrom(figure, point)) < distance) count++;
  return count > points.length >> 1;
}

/**
 * Many outliers on one side pull a fit of all points so far that they no longer stand out. So it
 * competes with figures through a few points, spread in ways of which some miss any run of outliers.
 */
function firstGuess(kind: FitKind, points: Point[]): Fitted {
  const { fit, pointsNeeded } = FITS[kind];
  let best: Fitted = fit(points);
  let toBeat = medianDistance(best, points) / CLEARLY_BETTER;
  const stride = Math.ceil(points.length / MOST_STARTS);
  for (const share of [2, 4]) {
    const apart = Math.ceil(points.length / (share * pointsNeeded - 1));
    for (let start = 0; start < points.length; start += stride) {
      const few = Array.from(
        { length: pointsNeeded },
        (_, nth) => points[(start + nth * apart) % points.length] as Point,
      );
      const guess = fit(few);
      if (areMostWithin(toBeat, guess, points))
        [best, toBeat] = [guess, medianDistance(guess, points)];
    }
  }
  return best;
}

/**
 * Those of the points that lie on one line or circle, in their order. More than half of them must.
 * None that is kept is further from it than `furthest` pixels.
 */
export function withoutOutliers(
  kind: FitKind,
  points: Point[],
  furthest: number,
  plane?: Plane,
): Point[] {
  const { fit, pointsNeeded } = FITS[kind];
  if (points.length < pointsNeeded) return [];
  const flat = flattened(points, plane);
  const ofAll = fit(flat);
  if (flat.every((point) => Math.abs(offsetFrom(ofAll, point)) <= ALWAYS_NEAR)) return points;

  let figure = firstGuess(kind, flat);
  let isKept: boolean[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const tolerance = Math.min(Math.max(ALWAYS_NEAR, 3 * medianDistance(figure, flat)), furthest);
    isKept = flat.map((point) => Math.abs(offsetFrom(figure, point)) <= tolerance);
    figure = fit(flat.filter((_, at) => isKept[at]));
  }
  return points.filter((_, at) => isKept[at]);
}
