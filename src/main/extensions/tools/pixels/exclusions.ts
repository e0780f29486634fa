import { type Area, inverse, moved, type Point, type Pose } from '../../../sdk-worker.ts';
import { Runs } from './runs.ts';

function holds(area: Area, { x, y }: Point): boolean {
  if (area.shape === 'line') return false;
  if (area.shape === 'rectangle')
    return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
  const squared = (x - area.x) ** 2 + (y - area.y) ** 2;
  return squared <= area.radius ** 2 && squared >= (area.inner_radius ?? 0) ** 2;
}

/** Tells whether a point of the image lies in one of the areas, which have moved with the part. */
export function exclusionOf(areas: Area[], pose: Pose): (point: Point) => boolean {
  const back = inverse(pose);
  return (point) => {
    const asTaught = moved(point, back);
    return areas.some((area) => holds(area, asTaught));
  };
}

/** The pixels of `within` whose middles lie in none of the areas. */
export function runsOutside(within: Runs, areas: Area[], pose: Pose): Runs {
  if (areas.length === 0) return within;
  const isExcluded = exclusionOf(areas, pose);
  const runs = new Runs();
  within.forEach((y, from, to) => {
    let start = from;
    for (let x = from; x < to; x++) {
      if (!isExcluded({ x: x + 0.5, y: y + 0.5 })) continue;
      runs.add(y, start, x);
      start = x + 1;
    }
    runs.add(y, start, to);
  });
  return runs;
}
