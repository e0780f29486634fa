import type { Area, Point, Pose, Shape } from './areas.ts';

export const UNMOVED: Pose = { x: 0, y: 0, angle: 0 };

export function moved({ x, y }: Point, pose: Pose): Point {
  const { angle, scale = 1 } = pose;
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  return { x: pose.x + x * cos - y * sin, y: pose.y + x * sin + y * cos };
}

export function inverse({ x, y, angle, scale }: Pose): Pose {
  const back = { x: 0, y: 0, angle: -angle, ...(scale !== undefined && { scale: 1 / scale }) };
  return { ...back, ...moved({ x: -x, y: -y }, back) };
}

/** What `first` and then `second` do to a point. */
export function combined(first: Pose, second: Pose): Pose {
  const scale = (first.scale ?? 1) * (second.scale ?? 1);
  return {
    ...moved(first, second),
    angle: first.angle + second.angle,
    ...(scale !== 1 && { scale }),
  };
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

export function middleOfArea(area: Area): Point {
  const { x, y, width, height } = boxOf(area);
  return { x: x + width / 2, y: y + height / 2 };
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
    return radii.map((radius) => ({
      kind: 'circle',
      ...moved(area, pose),
      radius: radius * (pose.scale ?? 1),
    }));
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
