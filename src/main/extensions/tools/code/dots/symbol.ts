import type { Point } from '../../../../sdk-worker.ts';
import type { Modules } from './modules.ts';
import type { Picture } from './scales.ts';

/** Columns and rows of the symbols of ISO/IEC 16022, up to 52 by 52. */
const SIZES: (readonly [number, number])[] = [
  ...[10, 12, 14, 16, 18, 20, 22, 24, 26, 32, 36, 40, 44, 48, 52].map(
    (side) => [side, side] as const,
  ),
  [18, 8],
  [32, 8],
  [26, 12],
  [36, 12],
  [36, 16],
  [48, 16],
];
/** A mirrored rectangle has its sides exchanged. */
const SHAPES = [...SIZES, ...SIZES.filter(([a, b]) => a !== b).map(([a, b]) => [b, a] as const)];

/** The steps along a symbol's foot and up its left side, for each of its four turns. */
const TURNS = [
  { along: { x: 1, y: 0 }, up: { x: 0, y: -1 } },
  { along: { x: 0, y: 1 }, up: { x: 1, y: 0 } },
  { along: { x: -1, y: 0 }, up: { x: 0, y: 1 } },
  { along: { x: 0, y: -1 }, up: { x: -1, y: 0 } },
];

/** The share of a symbol's border that may be wrong. */
const BORDER_FAULTS = 0.15;
const PIXELS_A_MODULE = 4;
const QUIET_MODULES = 2;

/** Where a symbol lies among the modules. `corner` is the cell where its solid sides meet. */
export interface Outline {
  corner: Point;
  along: Point;
  up: Point;
  columns: number;
  rows: number;
}

function cellOf({ corner, along, up }: Outline, right: number, above: number): Point {
  return {
    x: corner.x + right * along.x + above * up.x,
    y: corner.y + right * along.y + above * up.y,
  };
}

function markAt(modules: Modules, outline: Outline, right: number, above: number): number {
  const { x, y } = cellOf(outline, right, above);
  const inside = x >= 0 && y >= 0 && x < modules.columns && y < modules.rows;
  return inside ? modules.marked[y * modules.columns + x]! : 0;
}

/** The cells from which 8 dots run each way with none outside them, give or take a few. */
function cornersIn({ marked, columns, rows }: Modules, along: Point, up: Point): Point[] {
  const right = along.y * columns + along.x;
  const above = up.y * columns + up.x;
  const left = along.x + up.x > 0 ? 1 : 7;
  const top = along.y + up.y > 0 ? 1 : 7;
  const corners: Point[] = [];
  for (let y = top; y < top + rows - 8; y++) {
    for (let x = left; x < left + columns - 8; x++) {
      let faults = 0;
      let step = 0;
      for (; step < 8; step++) {
        const foot = y * columns + x + step * right;
        const side = y * columns + x + step * above;
        const missing = 2 - marked[foot]! - marked[side]!;
        faults += 2 * missing + marked[foot - above]! + marked[side - right]!;
        if (faults > 3 + (step >> 1)) break;
      }
      if (step === 8) corners.push({ x, y });
    }
  }
  return corners;
}

/** The share of the two solid and the two alternating sides that is not as it should be. */
function borderFaults(modules: Modules, outline: Outline): number {
  const { columns, rows } = outline;
  let faults = 0;
  for (let right = 0; right < columns; right++) {
    faults += 1 - markAt(modules, outline, right, 0);
    faults += Number(markAt(modules, outline, right, rows - 1) === right % 2);
  }
  for (let above = 0; above < rows; above++) {
    faults += 1 - markAt(modules, outline, 0, above);
    faults += Number(markAt(modules, outline, columns - 1, above) === above % 2);
  }
  return faults / (2 * (columns + rows));
}

/** The outlines that have the border of a Data Matrix, the best first. */
export function outlinesIn(modules: Modules): Outline[] {
  const found: { outline: Outline; merit: number }[] = [];
  for (const { along, up } of TURNS) {
    for (const corner of cornersIn(modules, along, up)) {
      for (const [columns, rows] of SHAPES) {
        if (columns + rows > modules.columns + modules.rows) continue;
        const outline =
          columns >= rows
            ? { corner, along, up, columns, rows }
            : { corner, along: up, up: along, columns: rows, rows: columns };
        const spare = BORDER_FAULTS - borderFaults(modules, outline);
        // Weighed by size, since each quarter of a large symbol has the border of a small one.
        if (spare >= 0) found.push({ outline, merit: spare * (columns + rows) });
      }
    }
  }
  return found.sort((a, b) => b.merit - a.merit).map(({ outline }) => outline);
}

/** The symbol as a printer would draw it: upright, black on white, its border whole. */
export function drawSymbol(modules: Modules, outline: Outline): Picture {
  const { columns, rows } = outline;
  const isDark = (right: number, above: number): boolean => {
    if (right === 0 || above === 0) return true;
    if (above === rows - 1) return right % 2 === 0;
    if (right === columns - 1) return above % 2 === 0;
    return markAt(modules, outline, right, above) === 1;
  };
  const width = (columns + 2 * QUIET_MODULES) * PIXELS_A_MODULE;
  const height = (rows + 2 * QUIET_MODULES) * PIXELS_A_MODULE;
  const data = new Uint8Array(width * height).fill(255);
  for (let above = 0; above < rows; above++) {
    const top = (QUIET_MODULES + rows - 1 - above) * PIXELS_A_MODULE;
    for (let right = 0; right < columns; right++) {
      if (!isDark(right, above)) continue;
      const left = (QUIET_MODULES + right) * PIXELS_A_MODULE;
      for (let y = top; y < top + PIXELS_A_MODULE; y++) {
        data.fill(0, y * width + left, y * width + left + PIXELS_A_MODULE);
      }
    }
  }
  return { width, height, data };
}

/** The symbol's top left, top right, bottom right and bottom left, where the modules were seen. */
export function cornersOf(modules: Modules, outline: Outline): Point[] {
  const right = outline.columns - 0.5;
  const top = outline.rows - 0.5;
  return [
    cellOf(outline, -0.5, top),
    cellOf(outline, right, top),
    cellOf(outline, right, -0.5),
    cellOf(outline, -0.5, -0.5),
  ].map(({ x, y }) => modules.place(x, y));
}
