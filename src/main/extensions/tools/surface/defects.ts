import {
  type Finding,
  moved,
  type Plane,
  type PointFigure,
  type Pose,
} from '../../../sdk-worker.ts';
import { blobsOf, boxesOf } from '../pixels/blobs.ts';
import { areaTracesOf, centreOn, patchesOf } from '../pixels/patches.ts';
import { Runs } from '../pixels/runs.ts';
import type { Grid } from './grid.ts';

/** The pixels of the box that these cells cover. The cells are given row by row. */
function runsOfCells(cells: number[], { box, columns, rows }: Grid): Runs {
  const runs = new Runs();
  const leftOf = (column: number): number => Math.round((column * box.width) / columns);
  const topOf = (row: number): number => Math.round((row * box.height) / rows);
  const isAmong = new Set(cells);
  for (const row of new Set(cells.map((cell) => Math.floor(cell / columns)))) {
    const spans: [from: number, to: number][] = [];
    for (let column = 0; column < columns; column++) {
      const first = column;
      while (column < columns && isAmong.has(row * columns + column)) column++;
      if (column > first) spans.push([leftOf(first), leftOf(column)]);
    }
    for (let y = topOf(row); y < topOf(row + 1); y++) {
      for (const [from, to] of spans) runs.add(y, from, to);
    }
  }
  return runs;
}

/** Joins the cells that are above the limit into defects, and measures them. The place is the largest's. */
export function defectsOf(cells: number[], grid: Grid, pose: Pose, plane?: Plane): Finding {
  const boxToImage = { ...pose, ...moved(grid.box, pose) };
  const defects = blobsOf(runsOfCells(cells, grid), 1, plane !== undefined);
  const patches = defects.map((defect) => patchesOf(defect, boxToImage));
  const areaOfPixel = (pose.scale ?? 1) ** 2;
  const [largest] = defects;
  const measurements = {
    count: defects.length,
    area: areaOfPixel * (largest?.area ?? 0),
    total_area: areaOfPixel * defects.reduce((sum, { area }) => sum + area, 0),
  };
  const traces = areaTracesOf(patches);
  if (!largest) return { measurements, traces };

  const centre: PointFigure = plane
    ? centreOn(plane, patches[0] ?? [])
    : { kind: 'point', ...moved(largest, boxToImage) };
  return {
    measurements: { ...measurements, x: centre.x, y: centre.y },
    traces: { ...traces, x: { measures: 'x', of: centre }, y: { measures: 'y', of: centre } },
    figures: { centre },
    shapes: boxesOf(defects, boxToImage, 6),
  };
}
