import { type Phrase, phrase } from '../../../sdk-worker.ts';

/*
 * The features are blind to the amount of light, and on a plain surface an empty image is close to
 * their mean. A lamp that has failed or a lens that is covered must not pass parts, so the picture as
 * a whole is compared too.
 */

/** How far a part may lie beyond the most extreme of the good ones, as a factor. */
const MOST_BEYOND = 2;
/** Added to a grey level, so that the noise in black is no change of the light. */
const BLACK = 4;

export interface Exposure {
  /** The mean grey level. */
  level: number;
  /** The mean step between neighbouring pixels, as a share of that level. */
  detail: number;
}

export function exposureOf(picture: Uint8Array, width: number): Exposure {
  let [levels, steps] = [0, 0];
  for (let at = width; at < picture.length; at++) {
    const here = picture[at]!;
    levels += here + BLACK;
    steps += Math.abs(here - picture[at - 1]!) + Math.abs(here - picture[at - width]!);
  }
  return { level: levels / (picture.length - width), detail: steps / levels };
}

/** Why a picture cannot be compared with the good ones, if it cannot. */
export function faultOfExposure({ level, detail }: Exposure, good: Exposure[]): Phrase | undefined {
  if (good.every((other) => level < other.level / MOST_BEYOND))
    return phrase('surface.too-dark', 'The region is much darker than on any good part');
  if (good.every((other) => level > other.level * MOST_BEYOND))
    return phrase('surface.too-light', 'The region is much lighter than on any good part');
  if (good.every((other) => detail < other.detail / MOST_BEYOND))
    return phrase('surface.too-plain', 'The region shows much less detail than on any good part');
  return undefined;
}
