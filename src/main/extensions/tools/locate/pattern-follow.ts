import type { Grey } from '../pixels/grey.ts';
import { distinct, type Leeway } from './candidates.ts';
import { fitted, type Match, magnified, scoreOf, turnOf } from './pattern-fit.ts';
import type { Model } from './pattern-model.ts';
import { withoutTwins } from './pattern-twins.ts';

/** A pattern, the image's halvings for each of its levels, and how it may lie there. */
export interface Pursuit extends Leeway {
  model: Model;
  pyramid: Grey[];
}

const FOLLOWED_SHARE = 0.4;
/** Fine enough for a stamp, and too coarse for the glint of one corner. */
const TWIN_LEVEL = 1;
/** Fewer points do for the fit, but only all of them tell two near twins apart. */
const FITTED_POINTS = 250;
/** A fit that has grown or shrunk this far beyond the range has only caught on to something else. */
const MOST_OVERSIZE = 0.15;
/** A part of another size does not score this much at the expected one. */
const SURELY_SIZED = 0.9;
/** Another size is believed if it moves the farthest edge by this many pixels, and gains this score. */
const RESIZING = { pixels: 0.5, gain: 0.03 };

/** The best of one part's matches at the coarsest level, followed down to the finest. One below `floor` is dropped. */
function followed(
  { model, pyramid, angles, sizes }: Pursuit,
  coarse: Match[],
  { grows, floor }: { grows: boolean; floor: number },
): Match | undefined {
  const top = model.levels.length - 1;
  const freedom = { rounds: grows ? 4 : 3, turns: angles.range > 0, grows };
  let matches = coarse;
  for (let level = top; level >= 0; level--) {
    const [image, points, reach] = [pyramid[level]!, model.levels[level]!, model.reaches[level]!];
    const some = points.subarray(0, 4 * FITTED_POINTS);
    const refined = matches.map((match) => {
      const placing = fitted(image, some, magnified(match, level === top ? 1 : 2), freedom);
      return { ...placing, score: scoreOf(image, points, placing) };
    });
    const inRange = refined.filter(
      ({ angle, scale }) =>
        Math.abs(turnOf(angle - angles.middle)) <= angles.range + 1.5 / reach &&
        Math.abs(scale - sizes.middle) <= sizes.range + MOST_OVERSIZE,
    );
    matches = distinct(inRange, reach, 1);
    const least = Math.max(floor, FOLLOWED_SHARE * (matches[0]?.score ?? 0));
    matches = matches.filter(({ score }) => score >= least);
    if (level === Math.min(TWIN_LEVEL, Math.max(0, top - 2)))
      matches = withoutTwins(image, model, level, matches, reach / 2);
  }
  return matches[0];
}

/**
 * Where the part lies that these coarse matches have in common, to a fraction of a pixel. Even with
 * no range of sizes its size is checked, since a larger part fits well enough along one of its sides.
 */
export function placed(pursuit: Pursuit, twins: Match[], floor: number): Match | undefined {
  const { model, sizes } = pursuit;
  if (sizes.range > 0) return followed(pursuit, twins, { grows: true, floor });
  const rigid = followed(pursuit, twins, { grows: false, floor });
  if (rigid && rigid.score >= SURELY_SIZED) return rigid;

  const start = rigid ? magnified(rigid, 2 ** (1 - model.levels.length)) : twins[0]!;
  const resized = followed(pursuit, [start], { grows: true, floor });
  if (!resized || resized.score < (rigid?.score ?? 0) + RESIZING.gain) return rigid;
  const shift = Math.abs(resized.scale - sizes.middle) * model.reaches[0]!;
  return shift < RESIZING.pixels ? { ...resized, scale: sizes.middle } : resized;
}

/** Fits a placed match once more, with all of the pattern's points. */
export function polished({ model, pyramid, angles, sizes }: Pursuit, match: Match): Match {
  const [grey, points] = [pyramid[0]!, model.levels[0]!];
  const grows = sizes.range > 0 || match.scale !== sizes.middle;
  const placing = fitted(grey, points, match, { rounds: 5, turns: angles.range > 0, grows });
  return { ...placing, score: scoreOf(grey, points, placing) };
}
