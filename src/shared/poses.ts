import type { Area, Point, Pose, Shape } from './areas.ts';

export const UNMOVED: Pose = { x: 0, y: 0, angle: 0 };

export function moved({ x, y }: Point, pose: Pose): Point {
  const [cos, sin] = [Math.cos(pose.angle), Math.sin(pose.angle)];
  return { x: pose.x + x * cos - y * sin, y: pose.y + x * sin + y * cos };
}

export function inverse({ x, y, angle }: Pose): Pose {
  return { ...moved({ x: -x, y: -y }, { x: 0, y: 0, angle: -angle }), angle: -angle };
}

export function boxOf(area: Area): { x: number; y: number; width: number; height: number } {
  if (area.shape === 'rectangle') return area;
  const { x, y } = area;
  if (area.shape === 'circle') {
    return {
      x: x - area.radius,
      y: y - area.radius,
      width: 2 * area.radius,
      height: 2 * area.radius,
    };
  }
  const [width, height] = [Math.abs(area.to_x - x), Math.abs(area.to_y - y)];
  return { x: Math.min(x, area.to_x), y: Math.min(y, area.to_y), width, height };
}

/** Clockwise from the top left. */
export function cornersOf({ x, y, width, height }: ReturnType<typeof boxOf>): Point[] {
  const [right, bottom] = [x + width, y + height];
  return [
    { x, y },
    { x: right, y },
    { x: right, y: bottom },
    { x, y: bottom },
  ];
}

export function outlineOf(area: Area, pose: Pose): Shape[] {
  if (area.shape === 'circle') {
    const radii = area.inner_radius ? [area.radius, area.inner_radius] : [area.radius];
    return radii.map((radius) => ({ kind: 'circle', ...moved(area, pose), radius }));
  }
  const points = area.shape === 'line' ? [area, { x: area.to_x, y: area.to_y }] : cornersOf(area);
  return [
    {
      kind: 'path',
      points: points.map((point) => moved(point, pose)),
      closed: area.shape !== 'line',
    },
  ];
}
