import type { Area, Point } from '../../../shared/areas.ts';
import { boxOf, cornersOf, middleOfArea } from '../../../shared/poses.ts';

export type AreaKind = Area['shape'] | 'ring';

/** A point of an area, and what the area becomes when that is dragged elsewhere. */
export interface Grip {
  at: Point;
  to(point: Point): Area;
}

const LEAST_SIDE = 2;
const tidy = (value: number): number => Math.round(value * 10) / 10;
const distance = (a: Point, b: Point): number => tidy(Math.hypot(b.x - a.x, b.y - a.y));

export function kindOf(area: Area): AreaKind {
  return area.shape === 'circle' && area.inner_radius ? 'ring' : area.shape;
}

/** What a drag draws: a rectangle from corner to corner, a circle from its middle, a line from end to end. */
export function drawnArea(kind: AreaKind, from: Point, to: Point): Area {
  const [x, y] = [tidy(from.x), tidy(from.y)];
  if (kind === 'line') return { shape: 'line', x, y, to_x: tidy(to.x), to_y: tidy(to.y) };
  if (kind === 'rectangle') {
    const side = (along: 'x' | 'y'): number =>
      Math.max(LEAST_SIDE, tidy(Math.abs(to[along] - from[along])));
    return {
      shape: 'rectangle',
      x: Math.min(x, tidy(to.x)),
      y: Math.min(y, tidy(to.y)),
      width: side('x'),
      height: side('y'),
    };
  }
  const radius = Math.max(2 * LEAST_SIDE, distance(from, to));
  return {
    shape: 'circle',
    x,
    y,
    radius,
    ...(kind === 'ring' && { inner_radius: tidy(radius / 2) }),
  };
}

/** One of that kind in the place of another. */
export function areaLike(kind: AreaKind, area: Area): Area {
  const box = boxOf(area);
  const half = Math.max(box.width, box.height) / 2;
  const { x, y } = middleOfArea(area);
  const from = {
    line: { x: x - half, y },
    rectangle: { x: x - half, y: y - half },
    circle: { x, y },
    ring: { x, y },
  }[kind];
  return drawnArea(kind, from, { x: x + half, y: kind === 'rectangle' ? y + half : y });
}

export function shiftedArea(area: Area, by: Point): Area {
  const start = { x: tidy(area.x + by.x), y: tidy(area.y + by.y) };
  return area.shape === 'line'
    ? { ...area, ...start, to_x: tidy(area.to_x + by.x), to_y: tidy(area.to_y + by.y) }
    : { ...area, ...start };
}

export function gripsOf(area: Area): Grip[] {
  if (area.shape === 'rectangle') {
    const corners = cornersOf(area);
    return corners.map((at, index) => ({
      at,
      to: (point) => drawnArea('rectangle', corners[(index + 2) % 4] as Point, point),
    }));
  }
  const start = { x: area.x, y: area.y };
  if (area.shape === 'line') {
    const end = { x: area.to_x, y: area.to_y };
    return [
      { at: start, to: (point) => drawnArea('line', point, end) },
      { at: end, to: (point) => drawnArea('line', start, point) },
    ];
  }
  const { x, y, radius, inner_radius: inner = 0 } = area;
  const innerGrip: Grip = {
    at: { x: x - inner, y },
    to: (point) => ({
      ...area,
      inner_radius: Math.max(1, Math.min(tidy(radius - LEAST_SIDE), distance(start, point))),
    }),
  };
  return [
    { at: start, to: (point) => ({ ...area, x: tidy(point.x), y: tidy(point.y) }) },
    {
      at: { x: x + radius, y },
      to: (point) => ({
        ...area,
        radius: Math.max(tidy(inner + LEAST_SIDE), distance(start, point)),
      }),
    },
    ...(inner ? [innerGrip] : []),
  ];
}
