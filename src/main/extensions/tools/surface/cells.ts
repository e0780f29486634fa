import { boxOf, type Point, UNMOVED } from '../../../sdk-worker.ts';
import { exclusionOf } from '../pixels/exclusions.ts';
import type { SurfaceParams } from './definition.ts';
import type { Grid } from './grid.ts';

/** The middle of a cell, on the part as it was taught. */
function middleOf(cell: number, { box, columns, rows }: Grid): Point {
  return {
    x: box.x + (((cell % columns) + 0.5) * box.width) / columns,
    y: box.y + ((Math.floor(cell / columns) + 0.5) * box.height) / rows,
  };
}

/** The cells whose middles lie in the region and in nothing that is left out, row by row. */
export function cellsToJudge(grid: Grid, { region, exclude }: SurfaceParams): number[] {
  const isInRegion = region ? exclusionOf([region], UNMOVED) : () => true;
  const isLeftOut = exclusionOf(exclude, UNMOVED);
  return Array.from({ length: grid.columns * grid.rows }, (_, cell) => cell).filter((cell) => {
    const middle = middleOf(cell, grid);
    return isInRegion(middle) && !isLeftOut(middle);
  });
}

/** Whether all that the tool is to look at has been taught. */
export function covers(
  { box }: Grid,
  region: SurfaceParams['region'],
  image: { width: number; height: number },
): boolean {
  if (!region)
    return box.x === 0 && box.y === 0 && box.width === image.width && box.height === image.height;
  const { x, y, width, height } = boxOf(region);
  const overhang = Math.max(
    box.x - x,
    box.y - y,
    x + width - (box.x + box.width),
    y + height - (box.y + box.height),
  );
  return overhang <= 0.5;
}
