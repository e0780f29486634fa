import { stripedPlaces } from './bar-direction.ts';
import { boxAround, negativeOf, type Picture, turned } from './picture.ts';
import { type Code, decode } from './zxing.ts';

/** The sine of 2 degrees. */
const UPRIGHT = 0.035;
/** Pixels around the clearest stripes that are turned. It bounds the time that a large image takes. */
const REACH = 800;

/** Reads a PDF417 that is tilted or light on dark, as zxing by itself does not. */
export async function readAwkwardPdf417(picture: Picture): Promise<Code[]> {
  const [clearest] = stripedPlaces(picture);
  if (!clearest) return [];
  const read = (seen: Picture): Promise<Code[]> =>
    decode(seen, { formats: ['PDF417'], tryInvert: false });
  const { across } = clearest;
  if (Math.abs(across.x * across.y) < UPRIGHT) return read(negativeOf(picture));
  const { upright, back } = turned(picture, boxAround(picture, clearest, REACH), across);
  const dark = await read(upright);
  const codes = dark.length > 0 ? dark : await read(negativeOf(upright));
  return codes.map((code) => ({ ...code, corners: code.corners.map(back) }));
}
