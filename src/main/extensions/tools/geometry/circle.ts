import { fitCircle, fitLine, type Point, phrase, type ToolOutput } from '../../../sdk-worker.ts';
import { deviationOf } from '../pixels/contour.ts';
import { crossAt, failed } from './of-two.ts';

/* Measured points never quite coincide or line up, so both are judged against how far they spread. */
const SAME_POINT = 0.01;
const LARGEST_RADIUS = 50;

const TOO_FEW = phrase('tool.geometry-few-points', 'A circle needs three different points');
const IN_LINE = phrase('tool.geometry-in-line', 'The points lie on one straight line');

const apart = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

function hasThreeApart(points: Point[], least: number): boolean {
  const different: Point[] = [];
  for (const point of points) {
    if (different.every((other) => apart(point, other) > least)) different.push(point);
    if (different.length === 3) return true;
  }
  return false;
}

export function circleThrough(points: Point[]): ToolOutput {
  const spread = points.reduce(
    (most, point) => Math.max(most, apart(point, points[0] ?? point)),
    0,
  );
  if (!hasThreeApart(points, SAME_POINT * spread)) return failed(TOO_FEW);
  const { x, y, radius } = fitCircle(points);
  const circle = { kind: 'circle', x, y, radius } as const;
  // Points that scatter about a line are fitted with a small circle that is far from them all.
  const deviation = deviationOf(circle, points);
  const isStraighter = deviationOf(fitLine(points), points) <= deviation;
  if (!(radius <= LARGEST_RADIUS * spread) || isStraighter) return failed(IN_LINE);
  return {
    measurements: { diameter: 2 * radius, deviation, x, y },
    figures: { circle },
    shapes: [circle, crossAt(circle), ...points.map(crossAt)],
  };
}
