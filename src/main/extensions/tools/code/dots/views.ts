import { everyOtherCell, type Grid } from './grid.ts';
import { type Picture, valueAt } from './picture.ts';
import type { Polarity, Relief } from './relief.ts';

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
  const atCentre = (values: Picture | Relief): View => ({
    grid,
    measure: (column, row) => polarity * valueAt(values, grid.place(column, row)),
  });
  // Of wide rings it is the holes that are found, and their rims have the other polarity.
  const aroundHole = (holes: Grid): View => {
    const grey: Measure = (x, y) => -polarity * valueAt(picture, holes.place(x, y));
    return {
      grid: holes,
      measure: (x, y) => grey(x - RIM, y) + grey(x + RIM, y) + grey(x, y - RIM) + grey(x, y + RIM),
    };
  };
  // The grey shows dots that run together; the relief is blind to stains and shadows.
  return [
    atCentre(picture),
    atCentre(relief),
    aroundHole(grid),
    aroundHole(everyOtherCell(grid, 0)),
    aroundHole(everyOtherCell(grid, 1)),
  ];
}
