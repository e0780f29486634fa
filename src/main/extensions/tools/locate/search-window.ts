import { type Area, boxOf, cornersOf, moved, type Point, type Pose } from '../../../sdk-worker.ts';
import { exclusionOf } from '../pixels/exclusions.ts';
import type { Grey } from '../pixels/grey.ts';
import type { Model } from './pattern-model.ts';
import { cropped } from './pyramid.ts';

/** The part of an image that a search needs. */
export interface Window {
  grey: Grey;
  /** Its top left corner in the image. */
  origin: Point;
  /** Whether a point of the window is in the search region. */
  admits(point: Point): boolean;
}

/** In pixels of the coarsest level: room for the fit to look beyond the pattern's edges. */
const MARGIN = 6;

/** All that a part can cover whose middle is in the search region. Null if that region is beside the image. */
export function windowOf(
  grey: Grey,
  search: Area | null,
  pose: Pose,
  model: Model,
  largestSize: number,
): Window | null {
  if (!search) return { grey, origin: { x: 0, y: 0 }, admits: () => true };
  const corners = cornersOf(boxOf(search)).map((corner) => moved(corner, pose));
  const coarsePixel = 2 ** (model.levels.length - 1);
  const margin = model.reaches[0]! * largestSize + MARGIN * coarsePixel;
  const [across, down] = (['x', 'y'] as const).map((axis) => {
    const size = axis === 'x' ? grey.width : grey.height;
    const places = corners.map((corner) => corner[axis]);
    const [least, most] = [Math.min(...places), Math.max(...places)];
    if (most <= 0 || least >= size) return null;
    // It starts on a coarse pixel, so that its halvings are those of the whole image.
    const from = Math.max(0, coarsePixel * Math.floor((least - margin) / coarsePixel));
    return { from, length: Math.min(size, Math.ceil(most + margin)) - from };
  });
  if (!across || !down) return null;

  const origin = { x: across.from, y: down.from };
  const admits = exclusionOf([search], { ...pose, x: pose.x - origin.x, y: pose.y - origin.y });
  return {
    grey: cropped(grey, { ...origin, width: across.length, height: down.length }),
    origin,
    admits,
  };
}
