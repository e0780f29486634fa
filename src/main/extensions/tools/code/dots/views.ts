import { everyOtherCell, type Grid } from './grid.ts';
import type { Polarity, Relief } from './relief.ts';
import { type Picture, valueAt } from './scales.ts';

/** A value for a cell of a grid that is higher where the cell holds a dot. */
export type Measure = (column: number, row: number) => number;

/** Where the rim of a dot lies, in pitches from its centre. */
const RIM = 0.3;

/** One way to see a grid: which cells it has, and how a dot is told from a blank. */
export interface View {
  grid: Grid;
  measure: Measure;
}

/** The views of a grid, in the order in which they are tried. */
export function viewsOf(grid: Grid, picture: Picture, relief: Relief, polarity: Polarity): View[] {
  const atCentre = (cells: Grid, values: Picture | Relief, sign: number): View => ({
    grid: cells,
    measure: (column, row) => sign * valueAt(values, cells.place(column, row)),
  });
  const halfwayBetween: Grid = { ...grid, place: (x, y) => grid.place(x + 0.5, y + 0.5) };
  // Of wide rings it is the holes that are found, and their rims have the other polarity.
  const aroundHole = (holes: Grid): View => {
    const grey: Measure = (x, y) => -polarity * valueAt(picture, holes.place(x, y));
    return {
      grid: holes,
      measure: (x, y) => grey(x - RIM, y) + grey(x + RIM, y) + grey(x, y - RIM) + grey(x, y + RIM),
    };
  };
  return [
    atCentre(grid, picture, polarity),
    // The relief is blind to stains and shadows.
    atCentre(grid, relief, polarity),
    // Where dots run together, it is the blanks that are found, or the gaps between four dots.
    atCentre(grid, picture, -polarity),
    atCentre(halfwayBetween, picture, -polarity),
    aroundHole(grid),
    aroundHole(everyOtherCell(grid, 0)),
    aroundHole(everyOtherCell(grid, 1)),
  ];
}
