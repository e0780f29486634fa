import { z } from 'zod';
import type { Point } from './areas.ts';

const CornerCount = z.int().min(3).max(60);

/** A chessboard. Only its inner corners count: those at which four squares meet. */
export const Board = z.object({
  columns: CornerCount,
  rows: CornerCount,
  square_mm: z.number().min(0.01).max(1000),
});
export type Board = z.infer<typeof Board>;

export interface ImageSize {
  width: number;
  height: number;
}

/** A board as one image of this size shows it. */
export interface BoardView extends ImageSize {
  /** Row by row, `columns` in each. The rows follow each other as the lines of a page do, however it is turned. */
  corners: Point[];
}

/** Where a view's corners are on the board itself, in millimetres. */
export function cornersOf({ columns, rows, square_mm }: Board): Point[] {
  return Array.from({ length: columns * rows }, (_, index) => ({
    x: (index % columns) * square_mm,
    y: Math.floor(index / columns) * square_mm,
  }));
}

/** The outermost corners, once around the board. */
export function outlineOf({ columns, rows }: Board, corners: Point[]): Point[] {
  const last = columns * rows - 1;
  const side = (count: number, start: number, stride: number): Point[] =>
    Array.from({ length: count - 1 }, (_, step) => corners[start + step * stride] as Point);
  return [
    ...side(columns, 0, 1),
    ...side(rows, columns - 1, columns),
    ...side(columns, last, -1),
    ...side(rows, last - columns + 1, -columns),
  ];
}

/** The image cut into cells, and which of them have had the board in them. */
export interface Coverage {
  columns: number;
  rows: number;
  /** Row by row: how many views cover each cell's middle. */
  cells: number[];
  /** The share of the cells that any view covers. */
  percent: number;
}

function encloses(outline: Point[], { x, y }: Point): boolean {
  const crossings = outline.filter((from, index) => {
    const to = outline[(index + 1) % outline.length] as Point;
    if (from.y > y === to.y > y) return false;
    return x < from.x + ((y - from.y) * (to.x - from.x)) / (to.y - from.y);
  });
  return crossings.length % 2 === 1;
}

export function coverageOf(board: Board, views: BoardView[], columns = 32, rows = 24): Coverage {
  const outlines = views.map(({ corners, width, height }) =>
    outlineOf(board, corners).map(({ x, y }) => ({
      x: (x * columns) / width,
      y: (y * rows) / height,
    })),
  );
  const cells = Array.from({ length: columns * rows }, (_, index) => {
    const middle = { x: (index % columns) + 0.5, y: Math.floor(index / columns) + 0.5 };
    return outlines.filter((outline) => encloses(outline, middle)).length;
  });
  return { columns, rows, cells, percent: (100 * cells.filter(Boolean).length) / cells.length };
}
