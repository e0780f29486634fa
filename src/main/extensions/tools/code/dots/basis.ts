import type { Point } from '../../../../sdk-worker.ts';
import { type Dot, dotsAround, type Relief, type Seed } from './relief.ts';

/** One dot of a grid, and the steps to the next column and the next row. */
export interface Basis {
  origin: Point;
  across: Point;
  down: Point;
  /** Of a typical dot. */
  strength: number;
}

/** In pixels of the reduced picture. Wider grids are found at a coarser scale. */
const PITCH = { least: 3, most: 8 };
const REACH = 11;
const FEWEST_DOTS = 6;
/** How many dots near a seed are tried as the origin. */
const ORIGINS = 4;
/** How far a dot may lie from its place, in pitches. One point in five is as near by chance. */
const ON_GRID = 0.25;

const squared = ({ x, y }: Point): number => x * x + y * y;

function nearest(dots: Dot[], { x, y }: Point, count: number): Dot[] {
  const distance = (dot: Dot): number => (dot.x - x) * (dot.x - x) + (dot.y - y) * (dot.y - y);
  const chosen: Dot[] = [];
  for (const dot of dots) {
    let at = chosen.length;
    for (; at > 0 && distance(chosen[at - 1]!) > distance(dot); at--) chosen[at] = chosen[at - 1]!;
    chosen[at] = dot;
    if (chosen.length > count) chosen.pop();
  }
  return chosen;
}

function stepsToNeighbours(origin: Dot, dots: Dot[]): Point[] {
  const steps: Point[] = [];
  for (const dot of dots) {
    const step = { x: dot.x - origin.x, y: dot.y - origin.y };
    const length = squared(step);
    if (length >= PITCH.least ** 2 && length <= PITCH.most ** 2) steps.push(step);
  }
  return steps;
}

/** Whether two steps are about equally long and turn clockwise by about a right angle. */
function spanSquare(across: Point, down: Point): boolean {
  const area = across.x * down.y - across.y * down.x;
  return area > 0.45 * (squared(across) + squared(down));
}

/** How many dots lie off the grid. It stops counting at `limit`. */
function countStrays({ origin, across, down }: Basis, dots: Dot[], limit: number): number {
  const perArea = 1 / (across.x * down.y - across.y * down.x);
  let strays = 0;
  for (let at = 0; at < dots.length && strays < limit; at++) {
    const x = dots[at]!.x - origin.x;
    const y = dots[at]!.y - origin.y;
    const column = (x * down.y - y * down.x) * perArea;
    const row = (y * across.x - x * across.y) * perArea;
    const offColumn = column - Math.floor(column + 0.5);
    const offRow = row - Math.floor(row + 0.5);
    if (offColumn * offColumn + offRow * offRow > ON_GRID * ON_GRID) strays++;
  }
  return strays;
}

/** The grid on which most dots around the seed lie. Texture and noise seldom have one. */
export function basisAt(relief: Relief, seed: Seed): Basis | undefined {
  const dots = dotsAround(relief, seed.polarity, seed, REACH, 0.5 * seed.strength);
  if (dots.length < FEWEST_DOTS) return undefined;
  const strength = dots.reduce((sum, dot) => sum + dot.strength, 0) / dots.length;
  let best: Basis | undefined;
  let limit = 1 + Math.min(dots.length - FEWEST_DOTS, Math.floor(dots.length / 4));
  for (const origin of nearest(dots, seed, ORIGINS)) {
    const steps = stepsToNeighbours(origin, dots);
    for (const across of steps) {
      for (const down of steps) {
        if (!spanSquare(across, down)) continue;
        const basis = { origin, across, down, strength };
        const strays = countStrays(basis, dots, limit);
        if (strays === limit) continue;
        limit = strays;
        best = basis;
      }
    }
  }
  return best;
}
