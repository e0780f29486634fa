import {
  type Area,
  type CircleFigure,
  type LineFigure,
  offsetFrom,
  type Point,
  type Shape,
  type ToolInput,
} from '../../../sdk-worker.ts';
import { chosenEdge, type EdgeChoice } from './edge-choice.ts';
import { type Edge, edgesAlong, SMOOTHING } from './edges.ts';
import { exclusionOf } from './exclusions.ts';
import { greyOf } from './grey.ts';
import { type FitKind, medianOf, withoutOutliers } from './outliers.ts';

/* A straight or a round edge, as a row of calipers across it finds it. */

/** One caliper. Its distances are in pixels from `origin`. */
export interface Probe {
  origin: Point;
  /** The direction of the search, of length 1. */
  towards: Point;
  start: number;
  /** Where the region says that the edge is. */
  expected: number;
  end: number;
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
  /** In pixels, at the median. */
  blur: number;
  /** In pixels: nine in ten calipers have no other edge as near as this, so a thin wall on one side counts. */
  clearance: number;
}

type ContourParams = EdgeChoice & { contrast: number; reach: number; exclude: Area[] };

/** With a smaller share of the calipers on one figure, it is something else that was found. */
const LEAST_SHARE = 0.6;
/** In pixels. */
const MOST_SMOOTHING = 3;
const MOST_MARKS = 100;
/** In pixels, so that the marks do not hide what they mark. */
const MARKS_APART = 24;

function pointOf({ origin, towards }: Probe, distance: number): Point {
  return { x: origin.x + distance * towards.x, y: origin.y + distance * towards.y };
}

function clearanceOf(edge: Edge, edges: Edge[]): number {
  const others = edges.filter((other) => other !== edge);
  return Math.min(...others.map(({ at }) => Math.abs(at - edge.at)));
}

function contourOf(
  kind: FitKind,
  probes: Probe[],
  input: ToolInput<ContourParams>,
  smoothing?: number,
): Contour {
  const { params, pose, plane } = input;
  const grey = greyOf(input);
  const isExcluded = exclusionOf(params.exclude, pose);
  const all: Point[] = [];
  const missed: Point[] = [];
  const blurs: number[] = [];
  const clearances: number[] = [];
  for (const probe of probes) {
    const expected = pointOf(probe, probe.expected);
    if (isExcluded(expected)) continue;
    const [from, to] = [pointOf(probe, probe.start), pointOf(probe, probe.end)];
    const placeOf = ({ at }: Edge): Point => pointOf(probe, probe.start + at);
    const edges = edgesAlong(grey, from, to, probe.width, params.contrast, smoothing);
    const allowed = edges.filter((edge) => !isExcluded(placeOf(edge)));
    const edge = chosenEdge(allowed, params, probe.expected - probe.start);
    if (!edge) {
      missed.push(expected);
      continue;
    }
    all.push(placeOf(edge));
    blurs.push(edge.blur);
    clearances.push(clearanceOf(edge, edges));
  }
  const furthest = Math.max(2, (params.reach * (pose.scale ?? 1)) / 4);
  const kept = withoutOutliers(kind, all, furthest, plane);
  return {
    asked: all.length + missed.length,
    all,
    kept,
    missed,
    blur: medianOf(blurs),
    clearance: Float64Array.from(clearances).sort()[Math.floor(clearances.length / 10)] ?? 0,
  };
}

export const isFound = ({ asked, kept }: Contour): boolean => kept.length >= LEAST_SHARE * asked;

/**
 * Noise moves a soft edge less when it is smoothed more, so such an edge is searched again. The
 * smoothing stays well short of the next edge, which would pull it. `room` is the distance to one
 * that the calipers do not cross, as the far side of a small hole.
 */
export function steadiestContour(
  kind: FitKind,
  probes: Probe[],
  input: ToolInput<ContourParams>,
  room = Infinity,
): Contour {
  const contour = contourOf(kind, probes, input);
  const clearance = Math.min(contour.clearance, room);
  const smoothing = Math.min(1.5 * contour.blur, clearance / 6, MOST_SMOOTHING);
  const isSoft = isFound(contour) && smoothing > SMOOTHING;
  return isSoft ? contourOf(kind, probes, input, smoothing) : contour;
}

/** In percent. */
export const coverageOf = ({ asked, kept }: Contour): number => (100 * kept.length) / asked;

/** The span of the points' distances from the figure. */
export function deviationOf(figure: LineFigure | CircleFigure, points: Point[]): number {
  const offsets = points.map((point) => offsetFrom(figure, point));
  return Math.max(...offsets) - Math.min(...offsets);
}

/** Crosses on the outliers, and where calipers found nothing. */
export function flawsOf({ all, kept, missed }: Contour): Shape[] {
  const onFigure = new Set(kept);
  const flaws = [...all.filter((point) => !onFigure.has(point)), ...missed];
  const marked: Point[] = [];
  for (const flaw of flaws) {
    const isClear = marked.every(({ x, y }) => Math.hypot(flaw.x - x, flaw.y - y) >= MARKS_APART);
    if (isClear && marked.length < MOST_MARKS) marked.push(flaw);
  }
  return marked.map(({ x, y }) => ({ kind: 'cross', x, y }));
}
