import type { Point } from '../../../sdk-worker.ts';
import { sampleAt } from '../pixels/grey.ts';
import { stripedPlaces } from './bar-direction.ts';
import { negativeOf, type Picture } from './picture.ts';
import { type Code, decode } from './zxing.ts';

/** The sine of 2 degrees. */
const UPRIGHT = 0.035;

/** All of a picture, with `across` turned to the right, and the way back from a point of it. */
function turned(picture: Picture, across: Point): [Picture, (point: Point) => Point] {
  const [cos, sin] = [Math.abs(across.x), Math.abs(across.y)];
  const width = Math.ceil(picture.width * cos + picture.height * sin);
  const height = Math.ceil(picture.width * sin + picture.height * cos);
  const back = ({ x, y }: Point): Point => ({
    x: picture.width / 2 + (x - width / 2) * across.x - (y - height / 2) * across.y,
    y: picture.height / 2 + (x - width / 2) * across.y + (y - height / 2) * across.x,
  });
  const grey = { ...picture, level: 1 };
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const start = back({ x: 0.5, y: y + 0.5 });
    for (let x = 0; x < width; x++)
      data[y * width + x] = sampleAt(grey, start.x + x * across.x, start.y + x * across.y);
  }
  return [{ width, height, data }, back];
}

/** Reads a PDF417 that is tilted or light on dark, as zxing by itself does not. */
export async function readAwkwardPdf417(picture: Picture): Promise<Code[]> {
  const [clearest] = stripedPlaces(picture);
  if (!clearest) return [];
  const read = (seen: Picture): Promise<Code[]> =>
    decode(seen, { formats: ['PDF417'], tryInvert: false });
  const { across } = clearest;
  if (Math.abs(across.x * across.y) < UPRIGHT) return read(negativeOf(picture));
  const [upright, back] = turned(picture, across);
  const dark = await read(upright);
  const codes = dark.length > 0 ? dark : await read(negativeOf(upright));
  return codes.map((code) => ({ ...code, corners: code.corners.map(back) }));
}
