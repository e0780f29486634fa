import { type LineFigure, middleOf, type Point, type Shape } from '../../../sdk-worker.ts';
import type { Probe } from '../pixels/contour.ts';

/** The strip in which an edge is looked for. All is in pixels of the image. */
export interface Strip {
  line: LineFigure;
  reach: number;
}

/** Two that each cover the whole image: one is searched downwards, and the other to the right. */
export function stripsOver({ width, height }: { width: number; height: number }): Strip[] {
  const [x, y] = [width / 2, height / 2];
  return [
    { line: { kind: 'line', from: { x: 0, y }, to: { x: width, y } }, reach: y },
    { line: { kind: 'line', from: { x, y: height }, to: { x, y: 0 } }, reach: x },
  ];
}

const lengthOf = ({ from, to }: LineFigure): number => Math.hypot(to.x - from.x, to.y - from.y);

/** To the right of the line as the image shows it: downwards, for one drawn from left to right. */
function acrossOf(line: LineFigure): Point {
  const { from, to } = line;
  const length = lengthOf(line);
  return { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
}

function shifted(point: Point, direction: Point, distance: number): Point {
  return { x: point.x + distance * direction.x, y: point.y + distance * direction.y };
}

/** The calipers stand side by side, so that no burr lies between two of them. */
export function probesOf({ line, reach }: Strip, width: number): Probe[] {
  const { from, to } = line;
  const count = Math.ceil(lengthOf(line) / width);
  const whole = { x: to.x - from.x, y: to.y - from.y };
  const towards = acrossOf(line);
  return Array.from({ length: count }, (_, at) => ({
    origin: shifted(from, whole, (at + 0.5) / count),
    towards,
    start: -reach,
    expected: 0,
    end: reach,
    width,
  }));
}

export function cornersOfStrip({ line, reach }: Strip): Point[] {
  const across = acrossOf(line);
  return [
    shifted(line.from, across, -reach),
    shifted(line.to, across, -reach),
    shifted(line.to, across, reach),
    shifted(line.from, across, reach),
  ];
}

/** Its outline, and an arrow in the direction of the search. */
export function outlineOfStrip(strip: Strip): Shape[] {
  const { line, reach } = strip;
  const across = acrossOf(line);
  const along = { x: across.y, y: -across.x };
  const [tail, tip] = [-reach, reach].map((side) => shifted(middleOf(line), across, side)) as [
    Point,
    Point,
  ];
  const neck = shifted(tip, across, -reach / 2);
  const arrow = [tail, tip, shifted(neck, along, -reach / 3), tip, shifted(neck, along, reach / 3)];
  return [
    { kind: 'path', points: cornersOfStrip(strip), closed: true, region: true },
    { kind: 'path', points: arrow, closed: false },
  ];
}
