import { MAX_VIEW_SIDE, type Region } from '../../shared/frames.ts';

export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

/** An image on a canvas, both in their own pixels. */
export interface Scene {
  image: Size;
  canvas: Size;
}

/** Free of pixel sizes, so that it survives a resize of the canvas. */
export interface Viewport {
  /** 1 shows the whole image. */
  zoom: number;
  /** The point of the image in the middle of the canvas, from 0 to 1. */
  centre: Point;
}

/** An image pixel `p` lies at `origin + p * scale` on the canvas. Overlays draw by the same rule. */
export interface Placement {
  origin: Point;
  scale: number;
}

export interface ViewRequest extends Size {
  region: Region | null;
}

export const WHOLE_IMAGE: Viewport = { zoom: 1, centre: { x: 0.5, y: 0.5 } };

/** Canvas pixels for one image pixel. */
const MAX_SCALE = 96;

const clamp = (value: number, min: number, max: number): number =>
  Math.min(Math.max(value, min), max);

function fittingScale({ image, canvas }: Scene): number {
  return Math.min(canvas.width / image.width, canvas.height / image.height);
}

export function maxZoom(scene: Scene): number {
  return Math.max(1, MAX_SCALE / fittingScale(scene));
}

/** Leaves no gap at an edge of the canvas that the image could fill. */
function confine({ zoom: wanted, centre }: Viewport, scene: Scene): Viewport {
  const zoom = clamp(wanted, 1, maxZoom(scene));
  const scale = fittingScale(scene) * zoom;
  const along = (position: number, side: keyof Size): number => {
    const margin = Math.min(0.5, scene.canvas[side] / (2 * scale * scene.image[side]));
    return clamp(position, margin, 1 - margin);
  };
  return { zoom, centre: { x: along(centre.x, 'width'), y: along(centre.y, 'height') } };
}

export function place(viewport: Viewport, scene: Scene): Placement {
  const { zoom, centre } = confine(viewport, scene);
  const scale = fittingScale(scene) * zoom;
  const origin = {
    x: scene.canvas.width / 2 - centre.x * scene.image.width * scale,
    y: scene.canvas.height / 2 - centre.y * scene.image.height * scale,
  };
  return { origin, scale };
}

function viewportOf({ origin, scale }: Placement, scene: Scene): Viewport {
  const centre = {
    x: (scene.canvas.width / 2 - origin.x) / (scene.image.width * scale),
    y: (scene.canvas.height / 2 - origin.y) / (scene.image.height * scale),
  };
  const zoom = scale / fittingScale(scene);
  return zoom < 1.000_001 ? WHOLE_IMAGE : confine({ zoom, centre }, scene);
}

/** Zooms so that what lies under `anchor` stays there, as far as the edges allow. */
export function zoomAt(viewport: Viewport, scene: Scene, anchor: Point, factor: number): Viewport {
  const { origin, scale } = place(viewport, scene);
  const zoom = scale / fittingScale(scene);
  const allowed = clamp(zoom * factor, 1, maxZoom(scene)) / zoom;
  const moved = {
    x: anchor.x - (anchor.x - origin.x) * allowed,
    y: anchor.y - (anchor.y - origin.y) * allowed,
  };
  return viewportOf({ origin: moved, scale: scale * allowed }, scene);
}

export function panBy(viewport: Viewport, scene: Scene, shift: Point): Viewport {
  const { origin, scale } = place(viewport, scene);
  return viewportOf({ origin: { x: origin.x + shift.x, y: origin.y + shift.y }, scale }, scene);
}

/** The pixels that the canvas shows, and no more. `image` is null until the first frame. */
export function requestFor(viewport: Viewport, canvas: Size, image: Size | null): ViewRequest {
  const side = (length: number): number => clamp(Math.ceil(length), 1, MAX_VIEW_SIDE);
  if (!image || viewport.zoom === 1) {
    return { region: null, width: side(canvas.width), height: side(canvas.height) };
  }

  const { origin, scale } = place(viewport, { image, canvas });
  const span = (start: number, along: keyof Size): [number, number] => {
    const first = clamp(Math.floor(-start / scale), 0, image[along] - 1);
    const end = clamp(Math.ceil((canvas[along] - start) / scale), first + 1, image[along]);
    return [first, end - first];
  };
  const [x, width] = span(origin.x, 'width');
  const [y, height] = span(origin.y, 'height');
  const shrink = Math.min(1, scale);
  return {
    region: { x, y, width, height },
    width: side(width * shrink),
    height: side(height * shrink),
  };
}
