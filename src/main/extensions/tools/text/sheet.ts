import { type Area, cornersOf, moved, type Point, type Pose } from '../../../sdk-worker.ts';
import { type Grey, isInside, sampleAt } from '../pixels/grey.ts';
import { type Picture, quantiles, sampled, stretched } from './pictures.ts';

/** The region, cut out and turned so that its print reads from left to right. */
export interface Sheet {
  picture: Picture;
  /** How many of the image's grey levels one of the picture's stands for. */
  levelsPerGrey: number;
  toImage(point: Point): Point;
}

export type Rectangle = Extract<Area, { shape: 'rectangle' }>;

/** A larger region is shrunk, as the model needs no more than some 30 px for a character's height. */
const MOST_PIXELS = 250_000;
const MOST_TAPS = 4;

/** `turn` is the print's direction on the part, clockwise in degrees. Null if the region leaves the image. */
export function sheetOf(
  grey: Grey,
  region: Rectangle | null,
  pose: Pose,
  turn: number,
): Sheet | null {
  const box = region ?? { x: 0, y: 0, width: grey.width, height: grey.height };
  const place = (point: Point): Point => (region ? moved(point, pose) : point);
  const corners = cornersOf(box).map(place);
  if (!corners.every(({ x, y }) => isInside(grey, x, y))) return null;

  const [origin, right, , below] = [0, 1, 2, 3].map((at) => corners[(at + turn / 90) % 4]) as [
    Point,
    Point,
    Point,
    Point,
  ];
  const lengthTo = ({ x, y }: Point): number => Math.hypot(x - origin.x, y - origin.y);
  const shrink = Math.max(1, Math.sqrt((lengthTo(right) * lengthTo(below)) / MOST_PIXELS));
  const width = Math.max(2, Math.round(lengthTo(right) / shrink));
  const height = Math.max(2, Math.round(lengthTo(below) / shrink));
  const toImage = ({ x, y }: Point): Point => ({
    x: origin.x + (x / width) * (right.x - origin.x) + (y / height) * (below.x - origin.x),
    y: origin.y + (x / width) * (right.y - origin.y) + (y / height) * (below.y - origin.y),
  });

  const size = { width, height };
  const values = sampled(size, Math.min(MOST_TAPS, Math.ceil(shrink)), (x, y) => {
    const inImage = toImage({ x, y });
    return sampleAt(grey, inImage.x, inImage.y);
  });
  const [black = 0, white = 0] = quantiles(values, 0, 1);
  const levelsPerGrey = (white - black) / grey.level / 255;
  return { picture: stretched(values, size, black, white), levelsPerGrey, toImage };
}
