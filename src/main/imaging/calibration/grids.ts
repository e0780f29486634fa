import type { Point } from '../../../shared/areas.ts';
import type { Crossing } from './crossings.ts';
import { type Grey, levelAt } from './grey.ts';

/** Crossings that are joined by the edges of squares, row by row. One that was not seen is undefined. */
export type Grid = (Point | undefined)[][];

/** The crossing at the other end of a ray, and which of its rays leads back. */
interface Link {
  to: Crossing;
  back: number;
}
type Links = Map<Crossing, (Link | undefined)[]>;

/** The cosine of the angle by which a neighbour may lie off a ray. */
const ON_RAY = Math.cos((20 * Math.PI) / 180);
const LEAST_SPACING = 5;
/** Noise makes faint crossings, which must not come between two real ones. */
const LEAST_CONTRAST_RATIO = 0.3;
/** Where each ray leads in the grid, clockwise from the right. */
const STEPS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
] as const;

/** Whether it is light on one side and dark on the other all the way, as that ray says. */
function isEdge(grey: Grey, from: Crossing, ray: number, to: Crossing): boolean {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const aside = (ray % 2 === 0 ? 1 : -1) * Math.max(0.12, 2 / Math.hypot(dx, dy));
  const least = 0.35 * Math.min(from.contrast, to.contrast);
  return [0.25, 0.375, 0.5, 0.625, 0.75].every((share) => {
    const [x, y] = [from.x + share * dx, from.y + share * dy];
    const light = levelAt(grey, x - aside * dy, y + aside * dx);
    const dark = levelAt(grey, x + aside * dy, y - aside * dx);
    // A side that is outside the image says nothing against it.
    return !(light - dark < least);
  });
}

/** `crossings` are in order from left to right, so the search can stop once they are too far to either side. */
function nearestAlong(crossings: Crossing[], index: number, { x, y }: Point): Crossing | undefined {
  const from = crossings[index] as Crossing;
  let nearest: Crossing | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const stride of x > 0 ? [1, -1] : [-1, 1]) {
    for (let at = index + stride; at >= 0 && at < crossings.length; at += stride) {
      const other = crossings[at] as Crossing;
      const dx = other.x - from.x;
      const dy = other.y - from.y;
      if (Math.abs(dx) * ON_RAY > least) break;
      const along = dx * x + dy * y;
      if (along < LEAST_SPACING || along >= least) continue;
      if (along * along < ON_RAY * ON_RAY * (dx * dx + dy * dy)) continue;
      if (other.contrast < LEAST_CONTRAST_RATIO * from.contrast) continue;
      nearest = other;
      least = along;
    }
  }
  return nearest;
}

function linkAlong(
  grey: Grey,
  crossings: Crossing[],
  index: number,
  ray: number,
): Link | undefined {
  const from = crossings[index] as Crossing;
  const { x, y } = from.rays[ray] as Point;
  const nearest = nearestAlong(crossings, index, { x, y });
  if (!nearest) return undefined;
  // Seen from the other end, the light side of an edge is on the other hand.
  const back = nearest.rays.findIndex(
    (other, its) => (its + ray) % 2 === 1 && other.x * x + other.y * y < 0,
  );
  return back >= 0 && isEdge(grey, from, ray, nearest) ? { to: nearest, back } : undefined;
}

/** Only the links that go round a square. A stray crossing beside the board has none. */
function linksOf(grey: Grey, crossings: Crossing[]): Links {
  const all: Links = new Map(
    crossings.map((from, index) => [
      from,
      STEPS.map((_, ray) => linkAlong(grey, crossings, index, ray)),
    ]),
  );
  const closesSquare = (start: Crossing, firstRay: number, turn: number): boolean => {
    let [at, ray] = [start, firstRay];
    for (let side = 0; side < 4; side++) {
      const link = all.get(at)?.[ray];
      if (!link || all.get(link.to)?.[link.back]?.to !== at) return false;
      [at, ray] = [link.to, (link.back + turn) % 4];
    }
    return at === start;
  };
  return new Map(
    [...all].map(([from, links]) => [
      from,
      links.map((link, ray) =>
        closesSquare(from, ray, 1) || closesSquare(from, ray, 3) ? link : undefined,
      ),
    ]),
  );
}

/** Walks from one crossing to all that are linked with it, and takes them out of `links`. Undefined if they contradict each other. */
function takeGrid(links: Links, start: Crossing): Grid | undefined {
  const places = new Map([[start, { column: 0, row: 0, rightRay: 0 }]]);
  let isConsistent = true;
  for (const [crossing, place] of places) {
    STEPS.forEach(([right, down], step) => {
      const link = links.get(crossing)?.[(place.rightRay + step) % 4];
      if (!link) return;
      const [column, row] = [place.column + right, place.row + down];
      const known = places.get(link.to);
      if (!known) places.set(link.to, { column, row, rightRay: (link.back + 6 - step) % 4 });
      else if (known.column !== column || known.row !== row) isConsistent = false;
    });
    links.delete(crossing);
  }
  if (!isConsistent || places.size < 4) return undefined;

  const columns = [...places.values()].map(({ column }) => column);
  const rows = [...places.values()].map(({ row }) => row);
  const [left, top] = [Math.min(...columns), Math.min(...rows)];
  const grid: Grid = Array.from({ length: Math.max(...rows) - top + 1 }, () =>
    Array.from({ length: Math.max(...columns) - left + 1 }, () => undefined),
  );
  for (const [{ x, y }, { column, row }] of places) {
    const line = grid[row - top] ?? [];
    if (line[column - left]) return undefined;
    line[column - left] = { x, y };
  }
  return grid;
}

export function findGrids(grey: Grey, crossings: Crossing[]): Grid[] {
  const links = linksOf(grey, crossings);
  return crossings.flatMap((start) => {
    const grid = links.has(start) && takeGrid(links, start);
    return grid ? [grid] : [];
  });
}

/** The same rows and columns, numbered from the next corner of the grid. */
export function quarterTurned<T>(rows: T[][]): T[][] {
  return (rows[0] ?? []).map((_, column) => rows.map((row) => row[column] as T).reverse());
}

/** Whether more squares follow beyond the first row's own. Their corners may have been missed. */
function goesOnAbove(grey: Grey, [first = [], second = [], third = []]: Point[][]): boolean {
  const levelsAt = (squares: number): number[] => {
    // A parabola through three rows follows the perspective and the lens.
    const bend = (squares * (squares + 1)) / 2;
    const points = first.map((a, column) => {
      const [b, c] = [second[column] as Point, third[column] as Point];
      const along = (axis: 'x' | 'y'): number =>
        a[axis] + squares * (a[axis] - b[axis]) + bend * (a[axis] - 2 * b[axis] + c[axis]);
      return { x: along('x'), y: along('y') };
    });
    return points.slice(1).map((to, index) => {
      const from = points[index] as Point;
      return levelAt(grey, (from.x + to.x) / 2, (from.y + to.y) / 2);
    });
  };
  const stepsOf = (levels: number[]): number[] =>
    levels.slice(1).map((level, index) => level - (levels[index] as number));
  // Two rows apart, the squares of a chessboard have the same shades.
  const inside = stepsOf(levelsAt(-0.5));
  const likeness = stepsOf(levelsAt(1.3))
    .map((step, index) => step / (inside[index] as number))
    .filter(Number.isFinite);
  return likeness.filter((share) => share > 0.2).length > 0.7 * likeness.length;
}

/** Whether the grid is only a part of a larger board, as far as the image shows. */
export function goesOn(grey: Grey, rows: Point[][]): boolean {
  let turned = rows;
  return STEPS.some(() => {
    turned = quarterTurned(turned);
    return goesOnAbove(grey, turned);
  });
}
