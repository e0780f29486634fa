import type { Point } from './areas.ts';
import type { ImageSize } from './board.ts';
import type { Lens } from './plane.ts';

/** The part of an image that lies within the lens's reach. Nothing is measured outside it. */
export interface CalibratedArea {
  outline: Point[];
  /** Of the image. */
  percent: number;
}

const OUTLINE_POINTS = 360;

const within = (value: number, most: number): number => Math.min(most, Math.max(0, value));

export function calibratedAreaOf(lens: Lens, { width, height }: ImageSize): CalibratedArea {
  const { fx, fy, cx, cy, reach } = lens;
  if (reach === undefined) {
    const outline = [
      { x: 0, y: 0 },
      { x: width, y: 0 },
      { x: width, y: height },
      { x: 0, y: height },
    ];
    return { outline, percent: 100 };
  }
  const outline = Array.from({ length: OUTLINE_POINTS }, (_, step) => {
    const angle = (2 * Math.PI * step) / OUTLINE_POINTS;
    return {
      x: within(cx + fx * reach * Math.cos(angle), width),
      y: within(cy + fy * reach * Math.sin(angle), height),
    };
  });
  const twiceTheArea = outline.reduce((sum, to, index) => {
    const from = outline.at(index - 1) as Point;
    return sum + from.x * to.y - to.x * from.y;
  }, 0);
  // A lens that has been flipped has a negative focal length, and its outline runs the other way.
  return { outline, percent: (50 * Math.abs(twiceTheArea)) / (width * height) };
}
