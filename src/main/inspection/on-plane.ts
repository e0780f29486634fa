import type { Point, Shape } from '../../shared/areas.ts';
import { type CircleFigure, type Figure, type LineFigure, middleOf } from '../../shared/figures.ts';
import { fitCircle, fitLine, footOn, offsetFrom } from '../../shared/fits.ts';
import { type Plane, pixelAreaAt, toImage, toPlane } from '../../shared/plane.ts';
import type { Trace } from './tool-worker.ts';

/* From the image to the plane in which parts are measured, and back. */

const POINTS_OF_A_CIRCLE = 16;
const DEGREE = Math.PI / 180;

const allOn = (plane: Plane, points: Point[]): Point[] =>
  points.map((point) => toPlane(plane, point));

function lineOn(plane: Plane, { from, to, points = [] }: LineFigure): LineFigure {
  const ends = { from: toPlane(plane, from), to: toPlane(plane, to) };
  if (points.length < 3) return { kind: 'line', ...ends };
  // The ends say which way the line runs and how far, whatever the order of its points.
  const fitted = fitLine(allOn(plane, points));
  return { kind: 'line', from: footOn(fitted, ends.from), to: footOn(fitted, ends.to) };
}

function circleOn(plane: Plane, circle: CircleFigure): CircleFigure {
  const { points = [] } = circle;
  const rim = (_: unknown, at: number): Point => {
    const angle = (2 * Math.PI * at) / POINTS_OF_A_CIRCLE;
    return {
      x: circle.x + circle.radius * Math.cos(angle),
      y: circle.y + circle.radius * Math.sin(angle),
    };
  };
  const onRim = points.length >= 3 ? points : Array.from({ length: POINTS_OF_A_CIRCLE }, rim);
  const { x, y, radius } = fitCircle(allOn(plane, onRim));
  return { kind: 'circle', x, y, radius };
}

/** A lens bends a straight edge and perspective squeezes a hole, so both are fitted anew on the plane. */
export function figureOn(plane: Plane, figure: Figure): Figure {
  if (figure.kind === 'line') return lineOn(plane, figure);
  if (figure.kind === 'circle') return circleOn(plane, figure);
  return { kind: 'point', ...toPlane(plane, figure) };
}

/** A lens and perspective move a hole's true centre away from the middle of its image. */
export function withTrueCentre(plane: Plane, figure: Figure): Figure {
  if (figure.kind !== 'circle') return figure;
  const centre = toImage(plane, circleOn(plane, figure));
  return Number.isFinite(centre.x + centre.y) ? { ...figure, ...centre } : figure;
}

const directionOf = ({ from, to }: LineFigure): number => Math.atan2(to.y - from.y, to.x - from.x);

/** In millimetres, square millimetres or degrees. */
export function tracedOn(plane: Plane, trace: Trace): number {
  switch (trace.measures) {
    case 'x':
    case 'y':
      return middleOf(figureOn(plane, trace.of))[trace.measures];
    case 'length': {
      const { from, to } = lineOn(plane, trace.of);
      return Math.hypot(to.x - from.x, to.y - from.y);
    }
    case 'diameter':
      return 2 * circleOn(plane, trace.of).radius;
    case 'direction': {
      const since = trace.since ? directionOf(lineOn(plane, trace.since)) : 0;
      const turn = directionOf(lineOn(plane, trace.of)) - since;
      return Math.atan2(Math.sin(turn), Math.cos(turn)) / DEGREE;
    }
    case 'deviation': {
      const figure = figureOn(plane, trace.of) as typeof trace.of;
      const offsets = allOn(plane, trace.points).map((point) => offsetFrom(figure, point));
      return Math.max(...offsets) - Math.min(...offsets);
    }
    case 'area':
      return trace.patches.reduce((sum, patch) => sum + patch.area * pixelAreaAt(plane, patch), 0);
  }
}

/** For drawing: a circle stays a circle, of the size that it has at its centre. */
export function inImage<Drawn extends Figure | Shape>(plane: Plane, drawn: Drawn): Drawn {
  const pixelOf = (point: Point): Point => toImage(plane, point);
  if (drawn.kind === 'line') return { ...drawn, from: pixelOf(drawn.from), to: pixelOf(drawn.to) };
  if (drawn.kind === 'path') return { ...drawn, points: drawn.points.map(pixelOf) };
  const centre = pixelOf(drawn);
  if (drawn.kind !== 'circle') return { ...drawn, ...centre };
  return { ...drawn, ...centre, radius: drawn.radius / Math.sqrt(pixelAreaAt(plane, centre)) };
}
