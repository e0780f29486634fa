import type { Point } from '../../../sdk-worker.ts';
import { isInside, sampleAt } from '../pixels/grey.ts';
import { type Course, courseOf, onSheet } from './course.ts';
import type { Ink } from './ink.ts';
import { quantiles } from './pictures.ts';

/** Where one line of print lies, along and below the middle of its course. */
export interface Line {
  ink: Ink;
  course: Course;
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** What lies above or below these belongs to other lines. */
  ceiling: number;
  floor: number;
}

/** A run of ink along one row of the course. */
interface Dash {
  from: number;
  to: number;
}

/** Rows with ink, up to but not including `bottom`. */
interface Band {
  top: number;
  bottom: number;
}

/** In the sheet's pixels. */
const LEAST_HEIGHT = 6;
/** A row with less than this share of a full row's ink lies between lines. */
const LEAST_ROW_SHARE = 0.12;

const heightOf = ({ top, bottom }: Band): number => bottom - top;
const lengthOf = ({ from, to }: Dash): number => to - from;

/** The runs of the whole numbers from `first` up to `end` for which `holds` is true. */
function runsWhere(first: number, end: number, holds: (at: number) => boolean): Dash[] {
  const runs: Dash[] = [];
  for (let at = first; at < end; at++) {
    if (!holds(at)) continue;
    const last = runs.at(-1);
    if (last?.to === at) last.to++;
    else runs.push({ from: at, to: at + 1 });
  }
  return runs;
}

/** The ink of each row of the course. The first row lies `above` its middle. */
function rowsOf({ strength, threshold }: Ink, course: Course): { rows: Dash[][]; above: number } {
  const { width, height } = strength;
  const { middle, skew, bend } = course;
  const swing = Math.min(height, Math.abs(skew) * width + (Math.abs(bend) * width ** 2) / 8);
  const above = Math.ceil(middle.y + swing);
  const [first, end] = [Math.floor(-1.1 * middle.x), Math.ceil(1.1 * (width - middle.x))];
  const isInk = ({ x, y }: Point): boolean =>
    isInside(strength, x, y) && sampleAt(strength, x, y) > threshold;
  const rows = Array.from({ length: Math.ceil(height + 2 * swing) + 1 }, (_, row) =>
    runsWhere(first, end, (along) => isInk(onSheet(course, along + 0.5, row - above + 0.5))),
  );
  return { rows, above };
}

/** In dotted print each row of dots may be a band of its own, no higher than a stroke is wide. */
function withDotRowsJoined(bands: Band[], stroke: number): Band[] {
  const isThin = (band: Band): boolean => heightOf(band) < 3.5 * stroke;
  const gaps = bands.slice(1).map((band, at) => band.top - bands[at]!.bottom);
  const [usualGap = 0] = quantiles(gaps, 0.4);
  const joined: Band[] = [];
  for (const [at, band] of bands.entries()) {
    const thinOnes = at === 0 ? 0 : [bands[at - 1]!, band].filter(isThin).length;
    const widest = [0.6 * stroke, stroke, Math.min(3 * stroke, 1.5 * usualGap + 0.6 * stroke)][
      thinOnes
    ]!;
    if (at > 0 && gaps[at - 1]! <= widest) joined.at(-1)!.bottom = band.bottom;
    else joined.push({ ...band });
  }
  return joined;
}

function bandsOf(rows: Dash[][]): Band[] {
  const amounts = rows.map((dashes) => dashes.reduce((sum, dash) => sum + lengthOf(dash), 0));
  const [full = 0] = quantiles(amounts.filter(Boolean), 0.8);
  const inked = runsWhere(0, rows.length, (row) => amounts[row]! > LEAST_ROW_SHARE * full);
  const [stroke = 1] = quantiles(rows.flat().map(lengthOf), 0.5);
  return withDotRowsJoined(
    inked.map(({ from, to }) => ({ top: from, bottom: to })),
    stroke,
  );
}

/** The lines from top to bottom. Specks, rules and the scraps of lines that the region cuts are left out. */
function linesOf(ink: Ink): Line[] {
  const course = courseOf(ink);
  const { rows, above } = rowsOf(ink, course);
  const bands = bandsOf(rows);
  const tallest = Math.max(...bands.map(heightOf));
  const isAtEdge = (row: number): boolean =>
    rows[row]!.some(({ from }) => {
      const { y } = onSheet(course, from, row - above + 0.5);
      return y < 2 || y > ink.strength.height - 2;
    });
  return bands.flatMap((band, at) => {
    const isCut = isAtEdge(band.top) || isAtEdge(band.bottom - 1);
    if (heightOf(band) < Math.max(LEAST_HEIGHT, (isCut ? 0.8 : 0.45) * tallest)) return [];
    const dashes = rows.slice(band.top, band.bottom).flat();
    return {
      ink,
      course,
      left: dashes.reduce((least, { from }) => Math.min(least, from), Infinity),
      right: dashes.reduce((most, { to }) => Math.max(most, to), -Infinity),
      top: band.top - above,
      bottom: band.bottom - above,
      ceiling: ((bands[at - 1]?.bottom ?? -Infinity) + band.top) / 2 - above,
      floor: ((bands[at + 1]?.top ?? Infinity) + band.bottom) / 2 - above,
    };
  });
}

/** The whole sheet as one line, for a ground too busy to find the print on. */
function asOneLine(ink: Ink): Line {
  const { width, height } = ink.strength;
  return {
    ink,
    course: { middle: { x: 0, y: 0 }, skew: 0, bend: 0 },
    left: 0,
    right: width,
    top: 0.12 * height,
    bottom: 0.88 * height,
    ceiling: 0,
    floor: height,
  };
}

/** The ways in which the sheet may be parted into lines, the likeliest first. */
export function* layoutsOf(inks: Ink[]): Iterable<Line[]> {
  for (const ink of inks) yield linesOf(ink);
  if (inks[0]) yield [asOneLine(inks[0])];
}
