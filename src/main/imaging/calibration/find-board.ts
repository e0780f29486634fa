import type { Point } from '../../../shared/areas.ts';
import { type Board, type BoardView, cornersOf } from '../../../shared/board.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import { distanceBetween } from '../../../shared/rigid-fit.ts';
import type { Image } from '../image.ts';
import type { BoardSearch } from './contract.ts';
import { refineCorner } from './corner.ts';
import { findCrossings } from './crossings.ts';
import { type Grey, greyOf, halved, smoothed } from './grey.ts';
import { findGrids, type Grid, goesOn, quarterTurned } from './grids.ts';
import { fitRadialLens } from './lens-models.ts';

/* The longer side of the images that are searched. Corners are then placed in the image itself. */
const FINEST = 2100;
const USUAL = 900;
const COARSEST = 150;
/** A corner is out of place if it is off by this many pixels, and by this many times as much as the median one. */
const STRAY = { pixels: 0.5, times: 7 };

interface Level {
  grey: Grey;
  /** How many pixels of the image make one of this level. */
  scale: number;
}

/** The usual size first, then smaller ones for a blurred board, then larger ones for a small board. */
function levelsOf(image: Image): Level[] {
  const { width, height } = image;
  const longest = Math.max(width, height);
  const scale = Math.ceil(longest / FINEST);
  let level = { grey: greyOf(image, { x: 0, y: 0, width, height }, scale), scale };
  const levels = [level];
  while (longest / level.scale >= 2 * COARSEST) {
    level = { grey: halved(level.grey), scale: 2 * level.scale };
    levels.push(level);
  }
  const usual = levels.findIndex((each) => longest / each.scale <= USUAL);
  return [...levels.slice(usual), ...levels.slice(0, usual).reverse()];
}

const isComplete = (grid: Grid): grid is Point[][] => grid.every((row) => row.every(Boolean));
const countOf = (grid: Grid): number => grid.flat().filter(Boolean).length;

/** Numbered so that it has the board's columns, from the upper of the two corners that allow it. */
function asBoard(grid: Point[][], { columns, rows }: Board): Point[][] | undefined {
  const once = quarterTurned(grid);
  const twice = quarterTurned(once);
  const rank = (turned: Point[][]): number => (turned[0]?.[0]?.x ?? 0) + (turned[0]?.[0]?.y ?? 0);
  return [grid, once, twice, quarterTurned(twice)]
    .filter((turned) => turned.length === rows && turned[0]?.length === columns)
    .sort((a, b) => rank(a) - rank(b))[0];
}

/** The smaller height of a square beside this corner, which in perspective is less than its sides. */
function clearanceAt(grid: Point[][], row: number, column: number): number {
  const corner = grid[row]?.[column] as Point;
  const beside = (grid[row]?.[column + 1] ?? grid[row]?.[column - 1]) as Point;
  const below = (grid[row + 1] ?? grid[row - 1])?.[column] as Point;
  const area =
    (beside.x - corner.x) * (below.y - corner.y) - (beside.y - corner.y) * (below.x - corner.x);
  return Math.abs(area) / Math.max(distanceBetween(corner, beside), distanceBetween(corner, below));
}

/** Whether each corner lies about midway between its neighbours in the row. A row that skips one does not. */
function hasEvenRows(grid: Point[][]): boolean {
  return grid.every((row) =>
    row.slice(2).every((after, index) => {
      const [before, corner] = [row[index] as Point, row[index + 1] as Point];
      const midway = { x: (before.x + after.x) / 2, y: (before.y + after.y) / 2 };
      return distanceBetween(corner, midway) < 0.1 * distanceBetween(before, after);
    }),
  );
}

function refined(image: Image, grid: Point[][], scale: number): Point[] | undefined {
  const corners: Grid = grid.map((line, row) =>
    line.map(({ x, y }, column) =>
      refineCorner(image, { x: x * scale, y: y * scale }, scale * clearanceAt(grid, row, column)),
    ),
  );
  if (!isComplete(corners)) return undefined;
  return hasEvenRows(corners) && hasEvenRows(quarterTurned(corners)) ? corners.flat() : undefined;
}

/** A finger or a glint beside a corner can pull it aside and leave it looking clean. The other corners then give it away. */
function hasStrayCorner(view: BoardView, board: Board): boolean {
  const { width, height } = view;
  const fit = fitRadialLens({ width, height, views: [view], onBoard: cornersOf(board) });
  const distances = fit.distances.flat().sort((a, b) => b - a);
  const [worst = 0, median = 0] = [distances[0], distances[distances.length >> 1]];
  return worst > Math.max(STRAY.pixels, STRAY.times * median);
}

/** `seen` is the largest grid in the image. */
function whyMissing(seen: Grid, { columns, rows }: Board): Phrase {
  if (countOf(seen) < 9) return phrase('board.none', 'No chessboard is seen.');
  const sides = [seen.length, seen[0]?.length ?? 0].sort((a, b) => a - b);
  const [seenRows = 0, seenColumns = 0] = columns >= rows ? sides : sides.reverse();
  const isSameSize = seenColumns === columns && seenRows === rows;
  const isLarger = seenColumns > columns || seenRows > rows;
  if (isLarger || (isComplete(seen) && !isSameSize)) {
    return phrase(
      'board.other-size',
      '{seenColumns} x {seenRows} inner corners are seen, not {columns} x {rows}. Show the whole board, and count only the corners at which four squares meet.',
      { seenColumns, seenRows, columns, rows },
    );
  }
  return phrase(
    'board.unclear',
    'Not all of the board is seen clearly. Keep it inside the image, uncovered, sharp, and free of glare and hard shadows.',
  );
}

export function findBoard(image: Image, board: Board): BoardSearch {
  let largest: Grid = [];
  for (const level of levelsOf(image)) {
    const grey = smoothed(level.grey);
    const grids = findGrids(grey, findCrossings(grey));
    for (const grid of grids) {
      if (countOf(grid) > countOf(largest)) largest = grid;
      const turned = isComplete(grid) && asBoard(grid, board);
      const corners = turned && !goesOn(grey, turned) && refined(image, turned, level.scale);
      const view = corners && { width: image.width, height: image.height, corners };
      if (view && !hasStrayCorner(view, board)) return { view };
    }
  }
  return { missing: whyMissing(largest, board) };
}
