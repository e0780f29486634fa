import type { Point } from '../../../sdk-worker.ts';

/** The steepest that a row may run, as a slope: 15°. */
const STEEPEST = 0.27;

/** The median slope from each place to its nearest neighbour on the right. */
function slopeOfRows(places: Point[]): number {
  const slopes = places.flatMap((from) => {
    let nearest = { distance: Infinity, slope: Number.NaN };
    for (const { x, y } of places) {
      const [dx, dy] = [x - from.x, y - from.y];
      const distance = dx * dx + dy * dy;
      if (Math.abs(dy) < STEEPEST * dx && distance < nearest.distance)
        nearest = { distance, slope: dy / dx };
    }
    return Number.isNaN(nearest.slope) ? [] : nearest.slope;
  });
  return slopes.sort((a, b) => a - b)[slopes.length >> 1] ?? 0;
}

/** In rows from the top, each from the left. A place within `tolerance` of a row's middle belongs to that row. */
export function inReadingOrder<Place extends Point>(places: Place[], tolerance: number): Place[] {
  const tilt = Math.atan(slopeOfRows(places));
  const down = ({ x, y }: Point): number => y * Math.cos(tilt) - x * Math.sin(tilt);
  const rows: { sum: number; members: Place[] }[] = [];
  for (const place of places.toSorted((a, b) => down(a) - down(b))) {
    const row = rows.at(-1);
    if (row && down(place) - row.sum / row.members.length <= tolerance) {
      row.sum += down(place);
      row.members.push(place);
    } else rows.push({ sum: down(place), members: [place] });
  }
  return rows.flatMap(({ members }) => members.sort((a, b) => a.x - b.x));
}
