import type { Size } from '../../viewer/viewport.ts';

/** Most industrial sensors are close to this shape. */
const IMAGE_ASPECT = 4 / 3;
/** The height of a tile's heading and tools, in CSS pixels. */
const TILE_TRIM = 114;

/** The number of columns that shows the images largest. */
export function bestColumns(count: number, room: Size): number {
  const imageWidth = (columns: number): number => {
    const height = room.height / Math.ceil(count / columns) - TILE_TRIM;
    return Math.min(room.width / columns, height * IMAGE_ASPECT);
  };
  let best = 1;
  for (let columns = 2; columns <= count; columns++) {
    if (imageWidth(columns) > imageWidth(best)) best = columns;
  }
  return best;
}
