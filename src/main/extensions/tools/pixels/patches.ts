import {
  moved,
  type Plane,
  type Point,
  type PointFigure,
  type Pose,
  pixelAreaAt,
  type Trace,
  toImage,
  toPlane,
} from '../../../sdk-worker.ts';
import type { Blob } from './blobs.ts';

/* Through a lens and in perspective, the pixels of one blob cover unequal areas of the part. */

export type Patch = Point & { area: number };

/** A blob is cut into squares within which they are as good as equal: this many across, or fewer. */
const MOST_ACROSS = 24;
const LEAST_SIDE = 8;

/**
 * A blob cut into squares, in pixels of the image, to which `pose` leads from its own. One that has
 * not kept its runs is a single patch.
 */
export function patchesOf(blob: Blob, pose: Pose): Patch[] {
  const { runs = [] } = blob;
  const sums = new Map<number, Patch>();
  const extent = Math.max(blob.right - blob.left, blob.bottom - blob.top);
  const side = Math.max(LEAST_SIDE, Math.ceil(extent / MOST_ACROSS));
  const columns = Math.ceil(blob.right / side);
  for (let at = 0; at < runs.length; at += 3) {
    const [y, end] = [runs[at]!, runs[at + 2]!];
    for (let from = runs[at + 1]!; from < end; ) {
      const column = Math.floor(from / side);
      const to = Math.min(end, (column + 1) * side);
      const tile = Math.floor(y / side) * columns + column;
      const sum = sums.get(tile) ?? { x: 0, y: 0, area: 0 };
      sum.x += ((to - from) * (from + to)) / 2;
      sum.y += (to - from) * (y + 0.5);
      sum.area += to - from;
      sums.set(tile, sum);
      from = to;
    }
  }
  const tiles = [...sums.values()].map(({ x, y, area }) => ({ x: x / area, y: y / area, area }));
  return (blob.runs ? tiles : [blob]).map((patch) => ({
    ...moved(patch, pose),
    area: patch.area * (pose.scale ?? 1) ** 2,
  }));
}

/** For the measurements `area` and `total_area`, from the patches of each blob, the largest first. */
export function areaTracesOf(patches: Patch[][]): Record<string, Trace> {
  return {
    area: { measures: 'area', patches: patches[0] ?? [] },
    total_area: { measures: 'area', patches: patches.flat() },
  };
}

/** The pixel that shows the centre of gravity which the patches have on the plane. */
export function centreOn(plane: Plane, patches: Patch[]): PointFigure {
  const sum = { x: 0, y: 0, area: 0 };
  for (const patch of patches) {
    const { x, y } = toPlane(plane, patch);
    const area = patch.area * pixelAreaAt(plane, patch);
    sum.x += area * x;
    sum.y += area * y;
    sum.area += area;
  }
  return { kind: 'point', ...toImage(plane, { x: sum.x / sum.area, y: sum.y / sum.area }) };
}
