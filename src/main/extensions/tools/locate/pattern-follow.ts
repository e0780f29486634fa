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

/** Of a part's matches, those are followed that score this share of the best, and lie this many pixels apart. */
const FOLLOWED = { usually: { share: 0.4, apart: 1 }, broadly: { share: 0.65, apart: 2 } };
const BROADLY_POLISHED_POINTS = 600;
/** Fine enough for a stamp, and too coarse for the glint of one corner. */
const TWIN_LEVEL = 1;
/** Fewer points do for the fit, but only all of them tell two near twins apart. */
export const FITTED_POINTS = 250;
/** A fit that has grown or shrunk this far beyond the range has only caught on to something else. */
const MOST_OVERSIZE = 0.15;
/** A coarse score, and a fine one that is too low for it. */
const PROMISING = 0.6;
const DISAPPOINTING = 0.45;

/** The best of one part's matches at level `top`, followed down to the finest. One below `floor` is dropped. */
export function followed(
  { model, pyramid, angles, sizes }: Pursuit,
  coarse: Match[],
  { grows, floor, top = model.levels.length - 1 }: { grows: boolean; floor: number; top?: number },
): Match | undefined {
  const freedom = { rounds: grows ? 4 : 3, turns: angles.range > 0, grows };
  const { share, apart } = model.isBroad ? FOLLOWED.broadly : FOLLOWED.usually;
  let matches = coarse;
  for (let level = top; level >= 0; level--) {
    const [image, points, reach] = [pyramid[level]!, model.levels[level]!, model.reaches[level]!];
    const some = points.subarray(0, 4 * FITTED_POINTS);
    const scored = matches.length === 1 && level > 0 ? some : points;
    const refined = matches.map((match) => {
      const placing = fitted(image, some, magnified(match, level === top ? 1 : 2), freedom);
      return { ...placing, score: scoreOf(image, scored, placing) };
    });
    const inRange = refined.filter(
      ({ angle, scale }) =>
        Math.abs(turnOf(angle - angles.middle)) <= angles.range + 1.5 / reach &&
        Math.abs(scale - sizes.middle) <= sizes.range + MOST_OVERSIZE,
    );
    matches = distinct(inRange, reach, apart);
    const least = Math.max(floor, share * (matches[0]?.score ?? 0));
    matches = matches.filter(({ score }) => score >= least);
    if (level === Math.min(TWIN_LEVEL, Math.max(0, top - 2)))
      matches = withoutTwins(image, model, level, matches, reach / 2);
  }
  return matches[0];
}

/**
 * As `followed`. On the extra level of a broad search, the edge of something that covers a part can
 * pull it a pixel off, so a good match that comes to nothing is tried from around it on the next level.
 */
export function followedTwice(
  pursuit: Pursuit,
  twins: Match[],
  how: { grows: boolean; floor: number },
): Match | undefined {
  const { levels, overview } = pursuit.model;
  const first = followed(pursuit, twins, how);
  const hasExtraLevel = overview.level < levels.length - 1;
  const likeliest = magnified(twins[0]!, 2);
  if (!hasExtraLevel || (first?.score ?? 0) >= DISAPPOINTING || likeliest.score < PROMISING)
    return first;
  const around = [-2, 0, 2].flatMap((dy) =>
    [-2, 0, 2].map((dx) => ({ ...likeliest, x: likeliest.x + dx, y: likeliest.y + dy })),
  );
  const second = followed(pursuit, around, { ...how, top: overview.level });
  return (second?.score ?? 0) > (first?.score ?? 0) ? second : first;
}

/** Fits a placed match once more, with more of the pattern's points. */
export function polished(pursuit: Pursuit, match: Match): Match {
  const { model, pyramid, angles, sizes } = pursuit;
  const [grey, points] = [pyramid[0]!, model.levels[0]!];
  const grows = sizes.range > 0 || match.scale !== sizes.middle;
  const some = model.isBroad ? points.subarray(0, 4 * BROADLY_POLISHED_POINTS) : points;
  const placing = fitted(grey, some, match, { rounds: 5, turns: angles.range > 0, grows });
  return { ...placing, score: scoreOf(grey, points, placing) };
}
