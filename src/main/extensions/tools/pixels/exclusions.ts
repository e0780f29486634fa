import { type Area, inverse, moved, type Point, type Pose, phrase } from '../../../sdk-worker.ts';
import { placed, Runs, type Span } from './runs.ts';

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
  const gaps = areas.flatMap((area) => (area.shape === 'line' ? [] : placed(area, pose)));
  const runs = new Runs();
  let [row, spans]: [number, Span[]] = [-1, []];
  within.forEach((y, from, to) => {
    if (y !== row) {
      row = y;
      spans = gaps.flatMap(({ spansAt }) => spansAt(y)).filter(([left, right]) => right > left);
      spans.sort(([a], [b]) => a - b);
    }
    let start = from;
    for (const [left, right] of spans) {
      runs.add(y, start, Math.min(left, to));
      start = Math.max(start, right);
    }
    runs.add(y, start, to);
  });
  return runs;
}

/** What is not looked at cannot be judged good. */
export const TOO_MUCH_LEFT_OUT = {
  measurements: {},
  failure: phrase('tool.too-much-left-out', 'Too much of the region is left out'),
};
