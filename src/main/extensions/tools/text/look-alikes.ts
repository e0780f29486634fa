/*
 * The model leans on a character's neighbours, so that among digits it takes a dotted B for an 8.
 * Here each such character gets a second opinion from its own shape alone.
 */

import { sampleAt } from '../pixels/grey.ts';
import { ALPHABET } from './alphabet.ts';
import { onSheet } from './course.ts';
import {
  CELL,
  DOT_PITCH,
  type DotShape,
  type Family,
  LOOK_ALIKES,
  standardised,
} from './dot-shapes.ts';
import type { Line } from './lines.ts';
import { isPresent, type Mark, pitchOf } from './marks.ts';
import { blurred, sampled } from './pictures.ts';

/** The ink of a line, upright, at the size of the dot shapes. */
interface Strip {
  values: Float32Array;
  width: number;
  columnOf(along: number): number;
}

/** How far a cell is moved in search of its character, in the strip's pixels. */
const REACH = { across: 6, down: 1 };
const CELLS_KEPT = 8;
const SLANTS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6].map((step) => 0.05 * step);
/** Where the best shape leaves more than this share unexplained, the print is in another kind of font. */
const MOST_MISFIT = 0.25;
/** A shape that leaves twice as much unexplained is two to this power times less likely. */
const STEEPNESS = 10;
/** However sure the model is, each look-alike keeps this chance. */
const LEAST_CHANCE = 0.02;

/** The lean of the characters: that along which their ink falls into the fewest columns. */
function slantOf({ ink, course, left, right, top, bottom }: Line): number {
  const step = (bottom - top) / (7 * DOT_PITCH);
  const sharpnessAt = (slant: number): number => {
    let sum = 0;
    for (let along = left; along < right; along += step) {
      let column = 0;
      for (let down = top + step / 2; down < bottom; down += step) {
        const { x, y } = onSheet(course, along - slant * (down - (top + bottom) / 2), down);
        column += sampleAt(ink.strength, x, y);
      }
      sum += column ** 2;
    }
    return sum;
  };
  const sharpnesses = SLANTS.map(sharpnessAt);
  return SLANTS[sharpnesses.indexOf(Math.max(...sharpnesses))]!;
}

/** The model places a character only to a third of its width, so the pitch is the mean of the usual steps. */
function evenPitchOf(marks: Mark[]): number | undefined {
  const usual = pitchOf(marks);
  if (!usual || usual < 1) return undefined;
  const places = marks.filter(isPresent).map(({ at }) => at);
  const steps = places.slice(1).map((at, before) => at - places[before]!);
  const even = steps.filter((step) => step > 0.45 * usual && step < 1.6 * usual);
  return sumOf(even) / even.length;
}

function stripOf(line: Line, pitch: number): Strip {
  const { ink, course, top, bottom } = line;
  const slant = slantOf(line);
  const [stepAlong, stepDown] = [pitch / (6 * DOT_PITCH), (bottom - top) / (7 * DOT_PITCH)];
  const from = line.left - pitch;
  const width = Math.ceil((line.right + pitch - from) / stepAlong);
  const size = { width, height: CELL.height + 2 * REACH.down };
  const values = sampled(size, 2, (column, row) => {
    const down = (row - size.height / 2) * stepDown;
    const along = from + column * stepAlong - slant * down;
    const { x, y } = onSheet(course, along, (top + bottom) / 2 + down);
    return sampleAt(ink.strength, x, y);
  });
  return { values: blurred(values, size, 1.1), width, columnOf: (at) => (at - from) / stepAlong };
}

/** The cells around a mark in which its character may lie. */
function cellsAt({ values, width, columnOf }: Strip, mark: Mark): Float32Array[] {
  const first = Math.round(columnOf(mark.at) - CELL.width / 2) - REACH.across;
  const last = Math.min(first + 2 * REACH.across, width - CELL.width);
  const cells: Float32Array[] = [];
  for (let left = Math.max(0, first); left <= last; left++) {
    for (let top = 0; top <= 2 * REACH.down; top++) {
      const cell = new Float32Array(CELL.width * CELL.height);
      for (let row = 0; row < CELL.height; row++) {
        const start = (top + row) * width + left;
        cell.set(values.subarray(start, start + CELL.width), row * CELL.width);
      }
      cells.push(standardised(cell));
    }
  }
  return cells;
}

/** How well the best of the shapes matches the cell, from 0 to 1. */
function matchOf(cell: Float32Array, shapes: DotShape[]): number {
  let best = 0;
  for (const { pixels } of shapes) {
    let match = 0;
    for (let at = 0; at < cell.length; at++) match += cell[at]! * pixels[at]!;
    best = Math.max(best, match);
  }
  return best;
}

/** For each of the family's characters, the share of the print that its best shape leaves unexplained. */
function misfitsOf(cells: Float32Array[], family: Family): number[] {
  const likeliest = cells
    .map((cell) => ({ cell, match: matchOf(cell, family.roughShapes) }))
    .sort((a, b) => b.match - a.match)
    .slice(0, CELLS_KEPT);
  return family.characters.map((character) => {
    const own = family.shapes.filter((shape) => shape.character === character);
    return 1 - Math.max(0, ...likeliest.map(({ cell }) => matchOf(cell, own))) ** 2;
  });
}

/** The places in the alphabet that a shape stands for. An O has the shape of a 0. */
const lettersOf = (character: string): number[] =>
  [...(character === '0' ? '0O' : character)].map((one) => ALPHABET.indexOf(one));

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
const chancesOf = ({ chances }: Mark, { characters }: Family): number[] =>
  characters.map((character) => sumOf(lettersOf(character).map((letter) => chances[letter]!)));

/** Shares the family's chance out anew among its characters. */
function reweighed(mark: Mark, family: Family, misfits: number[]): Mark {
  const least = Math.min(...misfits);
  if (least > MOST_MISFIT) return mark;
  const before = chancesOf(mark, family);
  const weights = before.map(
    (chance, number) => (chance + LEAST_CHANCE) * (least / misfits[number]!) ** STEEPNESS,
  );
  const chances = mark.chances.slice();
  for (const [number, character] of family.characters.entries()) {
    const after = (sumOf(before) * weights[number]!) / sumOf(weights);
    const letters = lettersOf(character);
    const shares = letters.map((letter) => mark.chances[letter]! + Number.EPSILON);
    for (const [at, letter] of letters.entries())
      chances[letter] = (after * shares[at]!) / sumOf(shares);
  }
  return { ...mark, chances };
}

/** The marks of a line, with each look-alike weighed by its shape. */
export function weighedByShape(marks: Mark[], line: Line): Mark[] {
  const pitch = evenPitchOf(marks);
  if (!pitch) return marks;
  const strip = stripOf(line, pitch);
  return marks.map((mark) => {
    const family = LOOK_ALIKES.find((one) => sumOf(chancesOf(mark, one)) > 0.5);
    return family ? reweighed(mark, family, misfitsOf(cellsAt(strip, mark), family)) : mark;
  });
}
