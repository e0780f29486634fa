import { candidatesIn } from './candidates.ts';
import { fitted, type Match, magnified, scoreOf } from './pattern-fit.ts';
import { FITTED_POINTS, followed, followedTwice, type Pursuit } from './pattern-follow.ts';
import { cropped } from './pyramid.ts';

/*
 * A part of another size fits well enough along one of its sides, or a period off if it repeats
 * itself. It would pass at a wrong place, so its size is checked even with no range of sizes.
 */

/** A match that scores this much is so near to its size that a fit at the finest level gets there. */
const NEARLY_SIZED = 0.97;
/** In pixels. A size that moves the farthest edge by less is the expected one. */
const LEAST_RESIZING = 0.5;
/**
 * What the score must gain for another size to be believed: a share of what it lacked, and a share of
 * a change that is more than slight, since a pattern such as a corner fits about as well at any size.
 */
const LEAST_GAIN = { ofLack: 0.15, ofResizing: 0.4 };
/** No part is refused for a size that is off by this share. */
export const SLIGHT_RESIZING = 0.03;
/** A match that scores less at the coarsest level may be a part whose size is too far off for a fit. */
const DOUBTFUL = 0.8;
/** How far from a doubtful match to look: a share of its size, radians, and a share of the pattern's reach. */
const AROUND = { size: 0.2, angle: 0.03, place: 0.6 };
/** In pixels of the coarsest level. A fit makes up a smaller difference in size by itself. */
const WITHIN_FIT = 1;

function isClearlyBetter(match: Match, than: Match): boolean {
  const gain = match.score - than.score;
  const resizing = Math.abs(match.scale - than.scale);
  return (
    gain >= LEAST_GAIN.ofLack * (1 - than.score) &&
    (resizing <= SLIGHT_RESIZING || gain >= LEAST_GAIN.ofResizing * resizing)
  );
}

/** The best fit from a match of the expected size, if the size is left free. */
function regrown(
  pursuit: Pursuit,
  rigid: Match | undefined,
  likeliest: Match,
  floor: number,
): Match | undefined {
  const { model, pyramid, angles } = pursuit;
  if (rigid && rigid.score >= NEARLY_SIZED) {
    const [grey, points] = [pyramid[0]!, model.levels[0]!];
    const freedom = { rounds: 4, turns: angles.range > 0, grows: true };
    const placing = fitted(grey, points.subarray(0, 4 * FITTED_POINTS), rigid, freedom);
    return { ...placing, score: scoreOf(grey, points, placing) };
  }
  // A pattern that repeats itself may fit best a period off while its size is wrong, so the likeliest is tried too.
  const again = rigid && magnified(rigid, 2 ** (1 - model.levels.length));
  const isElsewhere = !again || Math.hypot(again.x - likeliest.x, again.y - likeliest.y) > 2;
  const starts = [...(again ? [again] : []), ...(isElsewhere ? [likeliest] : [])];
  return followed(pursuit, starts, { grows: true, floor });
}

/** For a search with no range of sizes. The match keeps the expected size unless another is clearly better. */
function nearExpectedSize(pursuit: Pursuit, twins: Match[], floor: number): Match | undefined {
  const { model, sizes } = pursuit;
  const rigid = followedTwice(pursuit, twins, { grows: false, floor });
  const resized = regrown(pursuit, rigid, twins[0]!, floor);
  if (!resized || (rigid && !isClearlyBetter(resized, rigid))) return rigid;
  const shift = Math.abs(resized.scale - sizes.middle) * model.reaches[0]!;
  return shift < LEAST_RESIZING ? { ...resized, scale: sizes.middle } : resized;
}

/** The part of a quite different size that a doubtful match may lie on. */
function atOtherSize(pursuit: Pursuit, match: Match): Match | undefined {
  const { model, pyramid, angles } = pursuit;
  const [grey, points, reach] = [pyramid.at(-1)!, model.levels.at(-1)!, model.reaches.at(-1)!];
  const coarse = magnified(match, 2 ** (1 - pyramid.length));
  const leastScore = scoreOf(grey, points, coarse);
  if (leastScore >= DOUBTFUL) return undefined;

  const margin = Math.ceil(reach * match.scale * (1 + AROUND.size + AROUND.place));
  const x = Math.max(0, Math.floor(coarse.x) - margin);
  const y = Math.max(0, Math.floor(coarse.y) - margin);
  const width = Math.min(grey.width, Math.ceil(coarse.x) + margin) - x;
  const height = Math.min(grey.height, Math.ceil(coarse.y) + margin) - y;
  const sizes = { middle: match.scale, range: AROUND.size * match.scale };
  const starts = candidatesIn(
    cropped(grey, { x, y, width, height }),
    points,
    { angles: { middle: match.angle, range: Math.min(angles.range, AROUND.angle) }, sizes },
    {
      leastScore: Math.max(leastScore, DOUBTFUL / 2),
      isSparse: true,
      most: 2,
      admits: (middle) =>
        Math.hypot(x + middle.x - coarse.x, y + middle.y - coarse.y) < AROUND.place * reach,
    },
  )
    .filter(({ scale }) => Math.abs(scale - match.scale) * reach > WITHIN_FIT)
    .map((start) => ({ ...start, x: x + start.x, y: y + start.y }));
  return followed({ ...pursuit, sizes }, starts, { grows: true, floor: match.score });
}

/** Where the part lies that these coarse matches have in common, to a fraction of a pixel, and its size. */
export function placed(pursuit: Pursuit, twins: Match[], floor: number): Match | undefined {
  const match =
    pursuit.sizes.range > 0
      ? followedTwice(pursuit, twins, { grows: true, floor })
      : nearExpectedSize(pursuit, twins, floor);
  const other = match && atOtherSize(pursuit, match);
  return other && isClearlyBetter(other, match) ? other : match;
}
