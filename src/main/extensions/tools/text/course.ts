import type { Point } from '../../../sdk-worker.ts';
import type { Ink } from './ink.ts';

/** How the lines run across the sheet: a little askew, and perhaps on an arc, as on a can or a flange. */
export interface Course {
  middle: Point;
  /** Clockwise, in radians. */
  skew: number;
  /** One over the arc's radius. It is positive where the ends hang down. */
  bend: number;
}

const MOST_SKEW = (15 * Math.PI) / 180;
/** How far the ends of an arc may turn from its middle, in radians. */
const MOST_TURN = 0.5;
const MOST_POINTS = 3000;
/** The shapes of a few characters can favour a skew or a bend by chance, but not by this much. */
const GAIN_FOR_SKEW = 1.03;
const GAIN_FOR_BEND = 1.12;

/** From a place along and below the course's middle to the sheet. */
export function onSheet({ middle, skew, bend }: Course, along: number, down: number): Point {
  const turn = along * bend;
  const x = bend === 0 ? along : (1 / bend - down) * Math.sin(turn);
  const y = bend === 0 ? down : 1 / bend - (1 / bend - down) * Math.cos(turn);
  const [cos, sin] = [Math.cos(skew), Math.sin(skew)];
  return { x: middle.x + x * cos - y * sin, y: middle.y + x * sin + y * cos };
}

/** Some of the ink's pixels. Each is moved within its pixel, lest the pixels' own rows count as lines. */
function pointsOf({ strength: { data, width }, threshold }: Ink): Point[] {
  const inked: number[] = [];
  for (let at = 0; at < data.length; at++) if (data[at]! > threshold) inked.push(at);
  const stride = Math.ceil(inked.length / MOST_POINTS);
  return inked
    .filter((_, number) => number % stride === 0)
    .map((at, number) => ({
      x: (at % width) + 0.5,
      y: Math.floor(at / width) + ((number * 0.618034) % 1),
    }));
}

/** It is the higher, the fewer rows the points fall into when they are seen along the course. */
function sharpnessOf(points: Point[], { middle, skew, bend }: Course, rows: Float32Array): number {
  const [cos, sin] = [Math.cos(skew), Math.sin(skew)];
  rows.fill(0);
  for (const { x, y } of points) {
    const along = (x - middle.x) * cos + (y - middle.y) * sin;
    const down = (y - middle.y) * cos - (x - middle.x) * sin - 0.5 * bend * along * along;
    const row = down + rows.length / 2;
    rows[row | 0]! += 1 - (row % 1);
    rows[(row | 0) + 1]! += row % 1;
  }
  let sum = 0;
  for (const count of rows) sum += count * count;
  return sum;
}

const stepsUpTo = (most: number, count: number): number[] =>
  Array.from({ length: 2 * count + 1 }, (_, at) => (most * (at - count)) / count);

export function courseOf(ink: Ink): Course {
  const { width, height } = ink.strength;
  const points = pointsOf(ink);
  const meanOf = (axis: keyof Point): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  const middle = { x: meanOf('x'), y: meanOf('y') };
  const reach = Math.max(1, ...points.map(({ x }) => Math.abs(x - middle.x)));
  const rows = new Float32Array(2 * (width + height));
  const tried = (skew: number, bend: number): Course & { sharpness: number } => {
    const course = { middle, skew, bend };
    return { ...course, sharpness: sharpnessOf(points, course, rows) };
  };
  type Tried = ReturnType<typeof tried>;
  const bestOf = (all: Tried[]): Tried =>
    all.reduce((best, next) => (next.sharpness > best.sharpness ? next : best));
  const bestAround = ({ skew, bend }: Course, skews: number[], bends: number[]): Tried =>
    bestOf(skews.flatMap((more) => bends.map((further) => tried(skew + more, bend + further))));

  const level = tried(0, 0);
  const mostBend = MOST_TURN / reach;
  const askew = bestAround(level, stepsUpTo(MOST_SKEW, 45), [0]);
  const roughly = bestAround(askew, stepsUpTo(MOST_SKEW / 5, 3), stepsUpTo(mostBend, 8));
  const bent = bestAround(roughly, stepsUpTo(MOST_SKEW / 20, 2), stepsUpTo(mostBend / 12, 2));
  if (bent.sharpness > GAIN_FOR_BEND * askew.sharpness) return bent;
  return askew.sharpness > GAIN_FOR_SKEW * level.sharpness ? askew : level;
}
