import { z } from 'zod';
import type { Point } from './areas.ts';

/* What a tool hands to the tools after it, beside its numbers and texts. */

export interface PointFigure extends Point {
  kind: 'point';
}

/** A straight line. It has a direction, and for distances and intersections it has no ends. */
export interface LineFigure {
  kind: 'line';
  from: Point;
  to: Point;
  /** Those that it was fitted to. With a calibration, it is fitted again once they are corrected. */
  points?: Point[];
}

export interface CircleFigure extends Point {
  kind: 'circle';
  radius: number;
  /** Those that it was fitted to. With a calibration, it is fitted again once they are corrected. */
  points?: Point[];
}

export type Figure = PointFigure | LineFigure | CircleFigure;

const Place = z.object({ x: z.number(), y: z.number() });

/** A figure as calls give it: in pixels, and without the points that it was fitted to. */
export const ShownFigure = z.discriminatedUnion('kind', [
  Place.extend({ kind: z.literal('point') }),
  z.object({ kind: z.literal('line'), from: Place, to: Place }),
  Place.extend({ kind: z.literal('circle'), radius: z.number() }),
]);

export const OutputKind = z.enum(['number', 'text', 'point', 'line', 'circle']);
export type OutputKind = z.infer<typeof OutputKind>;

/** A point itself, a circle's centre, or the middle of a line. */
export function middleOf(figure: Figure): Point {
  if (figure.kind !== 'line') return { x: figure.x, y: figure.y };
  return { x: (figure.from.x + figure.to.x) / 2, y: (figure.from.y + figure.to.y) / 2 };
}
