import {
  type Figure,
  footOn,
  type LineFigure,
  middleOf,
  type Phrase,
  type Point,
  phrase,
  type Shape,
  type ToolOutput,
} from '../../../sdk-worker.ts';
import type { Measure } from './definition.ts';

/** In degrees. Edges that are meant to be parallel never quite are, and would meet anywhere. */
const LEAST_CROSSING = 1;

const NEEDS_LINES = phrase('tool.geometry-needs-lines', 'Both inputs must be lines');
const NEEDS_CENTRES = phrase(
  'tool.geometry-needs-centres',
  'Both inputs must be circles or points',
);
const PARALLEL = phrase('tool.geometry-parallel', 'The lines are parallel, so they do not meet');

export const failed = (failure: Phrase): ToolOutput => ({ measurements: {}, failure });
export const crossAt = ({ x, y }: Point): Shape => ({ kind: 'cross', x, y });
const pathOf = (...points: Point[]): Shape => ({ kind: 'path', points, closed: false });
const stepOf = ({ from, to }: LineFigure): Point => ({ x: to.x - from.x, y: to.y - from.y });
const crossProduct = (a: Point, b: Point): number => a.x * b.y - a.y * b.x;

/**
 * The stretch from the first figure to the second. It meets a line at a right angle. Of two lines the
 * first is the datum, and the stretch ends in the middle of the second.
 */
function spanOf(first: Figure, second: Figure): LineFigure {
  const [from, to] = [middleOf(first), middleOf(second)];
  if (first.kind === 'line') return { kind: 'line', from: footOn(first, to), to };
  return { kind: 'line', from, to: second.kind === 'line' ? footOn(second, from) : to };
}

/** From 0 to 180. It has no sign, so it has no value at which it jumps. */
function degreesBetween(first: LineFigure, second: LineFigure): number {
  const [a, b] = [stepOf(first), stepOf(second)];
  return (Math.atan2(Math.abs(crossProduct(a, b)), a.x * b.x + a.y * b.y) * 180) / Math.PI;
}

const outOfParallel = (degrees: number): number => Math.min(degrees, 180 - degrees);

function pointFound({ x, y }: Point, guides: Shape[]): ToolOutput {
  return {
    measurements: { x, y },
    figures: { point: { kind: 'point', x, y } },
    shapes: [...guides, crossAt({ x, y })],
  };
}

function distance(first: Figure, second: Figure): ToolOutput {
  const line = spanOf(first, second);
  const { x: dx, y: dy } = stepOf(line);
  return {
    measurements: { distance: Math.hypot(dx, dy), dx, dy },
    figures: { line },
    shapes: [pathOf(line.from, line.to), crossAt(line.from), crossAt(line.to)],
  };
}

function concentricity(first: Figure, second: Figure): ToolOutput {
  if (first.kind === 'line' || second.kind === 'line') return failed(NEEDS_CENTRES);
  const [dx, dy] = [second.x - first.x, second.y - first.y];
  const apart = Math.hypot(dx, dy);
  return {
    // A drawing gives it as the diameter of the zone about one centre that must hold the other.
    measurements: { distance: apart, concentricity: 2 * apart, dx, dy },
    shapes: [crossAt(first), crossAt(second)],
  };
}

function midpoint(first: Figure, second: Figure): ToolOutput {
  const span = spanOf(first, second);
  return pointFound(middleOf(span), [pathOf(span.from, span.to)]);
}

function angle(first: Figure, second: Figure): ToolOutput {
  if (first.kind !== 'line' || second.kind !== 'line') return failed(NEEDS_LINES);
  const degrees = degreesBetween(first, second);
  return {
    measurements: { angle: degrees, out_of_parallel: outOfParallel(degrees) },
    shapes: [pathOf(first.from, first.to), pathOf(second.from, second.to)],
  };
}

function intersection(first: Figure, second: Figure): ToolOutput {
  if (first.kind !== 'line' || second.kind !== 'line') return failed(NEEDS_LINES);
  if (outOfParallel(degreesBetween(first, second)) < LEAST_CROSSING) return failed(PARALLEL);
  const [a, b] = [stepOf(first), stepOf(second)];
  const between = { x: second.from.x - first.from.x, y: second.from.y - first.from.y };
  const steps = crossProduct(between, b) / crossProduct(a, b);
  const point = { x: first.from.x + steps * a.x, y: first.from.y + steps * a.y };
  return pointFound(point, [pathOf(middleOf(first), point, middleOf(second))]);
}

export const ofTwo: Record<
  Exclude<Measure, 'circle'>,
  (first: Figure, second: Figure) => ToolOutput
> = { distance, angle, intersection, midpoint, concentricity };
