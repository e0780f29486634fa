import {
  type Area,
  type CircleFigure,
  type LineFigure,
  offsetFrom,
  type Point,
  phrase,
  type Shape,
  type ToolInput,
} from '../../../sdk-worker.ts';
import { chosenEdge, type EdgeChoice } from './edge-choice.ts';
import { type Edge, edgesAlong } from './edges.ts';
import { exclusionOf } from './exclusions.ts';
import { greyOf } from './grey.ts';
import { type FitKind, withoutOutliers } from './outliers.ts';

/* A straight or a round edge, as a row of calipers across it finds it. */

export interface Probe {
  /** Where the region says that the edge is. */
  expected: Point;
  /** The direction of the search, of length 1. */
  towards: Point;
  /** How far it searches on either side, in pixels. */
  before: number;
  beyond: number;
  width: number;
}

export interface Contour {
  /** How many calipers are not left out. */
  asked: number;
  /** The edge of each caliper that found one. */
  all: Point[];
  /** Those of them that lie on one line or circle. */
  kept: Point[];
  /** Where the edge was expected by each caliper that found none. */
  missed: Point[];
}

type ContourParams = EdgeChoice & { contrast: number; reach: number; exclude: Area[] };

/** With a smaller share of the calipers on one figure, it is something else that was found. */
const LEAST_SHARE = 0.6;
const MOST_MARKS = 100;

export const TOO_MUCH_LEFT_OUT = {
  measurements: {},
  failure: phrase('tool.too-much-left-out', 'Too much of the region is left out'),
};

export function pointOf({ expected, towards }: Probe, offset: number): Point {
  return { x: expected.x + offset * towards.x, y: expected.y + offset * towards.y };
}

export function contourOf(
  kind: FitKind,
  probes: Probe[],
  input: ToolInput<ContourParams>,
): Contour {
  const { params, pose, plane } = input;
  const grey = greyOf(input);
  const isExcluded = exclusionOf(params.exclude, pose);
  const all: Point[] = [];
  const missed: Point[] = [];
  for (const probe of probes.filter(({ expected }) => !isExcluded(expected))) {
    const [from, to] = [pointOf(probe, -probe.before), pointOf(probe, probe.beyond)];
    const placeOf = ({ at }: Edge): Point => pointOf(probe, at - probe.before);
    const edges = edgesAlong(grey, from, to, probe.width, params.contrast);
    const allowed = edges.filter((edge) => !isExcluded(placeOf(edge)));
    const edge = chosenEdge(allowed, params, probe.before);
    if (edge) all.push(placeOf(edge));
    else missed.push(probe.expected);
  }
  const furthest = Math.max(2, (params.reach * (pose.scale ?? 1)) / 4);
  const kept = withoutOutliers(kind, all, furthest, plane);
  return { asked: all.length + missed.length, all, kept, missed };
}

export const isFound = ({ asked, kept }: Contour): boolean => kept.length >= LEAST_SHARE * asked;

/** In percent. */
export const coverageOf = ({ asked, kept }: Contour): number => (100 * kept.length) / asked;

/** The span of the points' distances from the figure. */
export function deviationOf(figure: LineFigure | CircleFigure, points: Point[]): number {
  const offsets = points.map((point) => offsetFrom(figure, point));
  return Math.max(...offsets) - Math.min(...offsets);
}

/** A cross on each outlier, and where a caliper found nothing. */
export function flawsOf({ all, kept, missed }: Contour): Shape[] {
  const onFigure = new Set(kept);
  const flaws = [...all.filter((point) => !onFigure.has(point)), ...missed];
  const stride = Math.ceil(flaws.length / MOST_MARKS);
  return flaws.filter((_, at) => at % stride === 0).map(({ x, y }) => ({ kind: 'cross', x, y }));
}
