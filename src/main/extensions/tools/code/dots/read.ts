import type { Point } from '../../../../sdk-worker.ts';
import { basisAt } from './basis.ts';
import { growGrid } from './grid.ts';
import { modulesOf } from './modules.ts';
import { reliefOf, seedsOf } from './relief.ts';
import { type Picture, reductionsOf } from './scales.ts';
import { cornersOf, drawSymbol, outlinesIn } from './symbol.ts';
import { type View, viewsOf } from './views.ts';

export interface DottedMatrix<Code> {
  code: Code;
  /** The symbol's top left, top right, bottom right and bottom left, in the picture's pixels. */
  corners: Point[];
}

type Decode<Code> = (picture: Picture) => Promise<Code[]>;

/** The smallest symbol has 8 rows, and needs about 4 pixels for each. */
const SHORTEST_SIDE = 32;
const FEWEST_DOTS = 24;
/** These bound the work at each scale, whatever the picture shows. */
const MOST_SEEDS = 1000;
const MOST_CELLS_IN_VAIN = 10_000;
/** Few variants are decoded, so that none passes the error correction by chance. */
const OUTLINES_A_VIEW = 2;
const GRIDS_A_DOT = 2;

function encloses(corners: Point[], { x, y }: Point): boolean {
  const sides = corners.map((from, at) => {
    const to = corners[(at + 1) % corners.length]!;
    return (to.x - from.x) * (y - from.y) > (to.y - from.y) * (x - from.x);
  });
  return sides.every((side) => side === sides[0]);
}

function middleOf([first, , opposite]: Point[]): Point {
  return { x: (first!.x + opposite!.x) / 2, y: (first!.y + opposite!.y) / 2 };
}

async function readViews<Code>(
  views: View[],
  decode: Decode<Code>,
): Promise<DottedMatrix<Code> | undefined> {
  for (const { grid, measure } of views) {
    if (grid.dots.length < FEWEST_DOTS) continue;
    const modules = modulesOf(grid, measure);
    for (const outline of outlinesIn(modules).slice(0, OUTLINES_A_VIEW)) {
      const [code] = await decode(drawSymbol(modules, outline));
      if (code !== undefined) return { code, corners: cornersOf(modules, outline) };
    }
  }
  return undefined;
}

/**
 * Reads Data Matrix symbols made of dots. At each scale it looks for dots on a square grid,
 * follows the grid, finds a symbol's border in it, and gives `decode` a clean drawing of the symbol.
 * Where a `known` code lies, it does not look.
 */
export async function readDottedMatrices<Code>(
  original: Picture,
  decode: Decode<Code>,
  known: { corners: Point[] }[] = [],
): Promise<DottedMatrix<Code>[]> {
  const found: DottedMatrix<Code>[] = [];
  const isRead = (point: Point): boolean =>
    [...known, ...found].some(({ corners }) => encloses(corners, point));
  for (const { picture, scale } of reductionsOf(original, SHORTEST_SIDE)) {
    const enlarge = ({ x, y }: Point): Point => ({ x: (x + 0.5) * scale, y: (y + 0.5) * scale });
    const pixelOf = ({ x, y }: Point): number => Math.round(y) * picture.width + Math.round(x);
    const relief = reliefOf(picture);
    const failures = new Map<number, number>();
    let cellsInVain = 0;
    for (const seed of seedsOf(relief).slice(0, MOST_SEEDS)) {
      if (cellsInVain > MOST_CELLS_IN_VAIN) break;
      if ((failures.get(pixelOf(seed)) ?? 0) >= GRIDS_A_DOT || isRead(enlarge(seed))) continue;
      const basis = basisAt(relief, seed);
      if (!basis) continue;
      const grid = growGrid(relief, seed.polarity, basis);
      const views = grid.regular ? viewsOf(grid, picture, relief, seed.polarity) : [];
      const read = await readViews(views, decode);
      const corners = read?.corners.map(enlarge);
      if (read && corners && !isRead(middleOf(corners))) {
        found.push({ code: read.code, corners });
        continue;
      }
      cellsInVain += grid.visited;
      for (const pixel of grid.dots.map(pixelOf))
        failures.set(pixel, (failures.get(pixel) ?? 0) + 1);
    }
  }
  return found;
}
