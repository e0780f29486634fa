import type { Point } from './areas.ts';
import type { CircleFigure, LineFigure } from './figures.ts';

/* Least-squares fits. Every point counts, so outliers must have been left out. */

function meanOf(points: Point[]): Point {
  const sum = points.reduce((a, b) => ({ x: a.x + b.x, y: a.y + b.y }), { x: 0, y: 0 });
  return { x: sum.x / points.length, y: sum.y / points.length };
}

/** The sums of the products of the points' offsets from their mean. */
function spreadOf(points: Point[], mean: Point): { xx: number; xy: number; yy: number } {
  const spread = { xx: 0, xy: 0, yy: 0 };
  for (const point of points) {
    const [x, y] = [point.x - mean.x, point.y - mean.y];
    spread.xx += x * x;
    spread.xy += x * y;
    spread.yy += y * y;
  }
  return spread;
}

/** It runs from beside the first point to beside the last. */
export function fitLine(points: Point[]): LineFigure {
  const mean = meanOf(points);
  const { xx, xy, yy } = spreadOf(points, mean);
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  const beside = ({ x, y }: Point = mean): Point => {
    const along = (x - mean.x) * dx + (y - mean.y) * dy;
    return { x: mean.x + along * dx, y: mean.y + along * dy };
  };
  return { kind: 'line', from: beside(points[0]), to: beside(points.at(-1)), points };
}

type Triple = [number, number, number];

/** Of the matrix that has these columns. */
function determinant([a, d, g]: Triple, [b, e, h]: Triple, [c, f, i]: Triple): number {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

/**
 * Its numbers are huge or not finite for points on one straight line. The sums are taken about
 * `near`, which may be any point near the circle and changes only how they are rounded.
 */
export function fitCircle(points: Point[], near: Point = meanOf(points)): CircleFigure {
  // A circle is 2ax + 2by + c = x² + y², which is linear in a, b and c.
  const offsets = points.map(({ x, y }) => ({ x: x - near.x, y: y - near.y }));
  const columnOf = (term: (offset: Point) => number): Triple => {
    const sums: Triple = [0, 0, 0];
    for (const offset of offsets) {
      sums[0] += 2 * offset.x * term(offset);
      sums[1] += 2 * offset.y * term(offset);
      sums[2] += term(offset);
    }
    return sums;
  };
  const [ofA, ofB, ofC] = [
    columnOf(({ x }) => 2 * x),
    columnOf(({ y }) => 2 * y),
    columnOf(() => 1),
  ];
  const squares = columnOf(({ x, y }) => x * x + y * y);
  const whole = determinant(ofA, ofB, ofC);
  const a = determinant(squares, ofB, ofC) / whole;
  const b = determinant(ofA, squares, ofC) / whole;
  const c = determinant(ofA, ofB, squares) / whole;
  return {
    kind: 'circle',
    x: near.x + a,
    y: near.y + b,
    radius: Math.sqrt(c + a * a + b * b),
    points,
  };
}

/** How far a point is outside a circle, or to the right of a line as an image shows it. */
export function offsetFrom(figure: LineFigure | CircleFigure, { x, y }: Point): number {
  if (figure.kind === 'circle') return Math.hypot(x - figure.x, y - figure.y) - figure.radius;
  const { from, to } = figure;
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  return (dx * (y - from.y) - dy * (x - from.x)) / Math.hypot(dx, dy);
}

/** The point of a line, which has no ends for this, that is nearest to another. */
export function footOn({ from, to }: LineFigure, { x, y }: Point): Point {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy);
  return { x: from.x + along * dx, y: from.y + along * dy };
}
