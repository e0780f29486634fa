import { boxOf, moved, type Point } from '../../../sdk-worker.ts';
import { type Grey, isInside } from '../pixels/grey.ts';
import { candidatesIn, type Leeway, type Span } from './candidates.ts';
import { byPart, Claims } from './claims.ts';
import { scoreBeyondChance } from './clutter.ts';
import { type Match, magnified } from './pattern-fit.ts';
import { polished } from './pattern-follow.ts';
import type { Model } from './pattern-model.ts';
import { placed, SLIGHT_RESIZING } from './pattern-size.ts';
import { pyramidOf } from './pyramid.ts';

export interface Wanted extends Leeway {
  /** From 0 to 1. */
  leastScore: number;
  most: number;
  /** Whether a part's middle may lie there. */
  admits(middle: Point): boolean;
}

/** Parts are ranked by their plain `score`. What is judged and shown is `beyondChance`. */
export type Part = Match & { beyondChance: number };

export interface Found {
  /** The best first. */
  parts: Part[];
  /** Parts that are larger or smaller than was wanted, the best first. */
  missized: Part[];
  /** The highest score of what was followed and was no part. */
  nearestMiss: number;
}

/** A gear has this many ways of nearly fitting. */
const MOST_TWINS = 48;
/** Of the best of a part's candidates. A broad search leaves those that score less. */
const BROAD_TWIN_SHARE = 0.6;
const MOST_CANDIDATES = 20_000;
/** A coarse match is off by up to half a step, and so scores lower than it will. */
const COARSE_SHARE = 0.75;
/** Among many parts, more are covered. */
const LEAST_COARSE_SCORE = { one: 0.4, many: 0.34 };
/** Of the least score. What falls below it on the way down is given up. */
const FLOOR_SHARE = 0.7;
/** The same, of the score of a part that it would have to displace. */
const RIVAL_SHARE = 0.85;
/** The candidates come best first, so after this many in a row that were no part, and one more for each part, the rest is clutter. */
const MOST_MISSES = 32;
/**
 * No two parts are quite alike, so a size may miss its range by a share or by pixels, whichever is
 * more. The size of a part that fits poorly is less sure: `doubt` is added for a score of 0.
 */
const SIZE_SLACK = { share: 0.01, pixels: 2, doubt: 0.08 };
/** A match this near to a part, as a share of the pattern's narrow side, is that part again unless it scores this much. */
const ON_TOP = { share: 1 / 3, score: 0.7 };
/** Of the pattern's points. */
const LEAST_IN_VIEW = 0.9;

function isInView(grey: Grey, points: Float32Array, match: Match): boolean {
  let seen = 0;
  for (let at = 0; at < points.length; at += 4) {
    const { x, y } = moved({ x: points[at]!, y: points[at + 1]! }, match);
    if (isInside(grey, x, y)) seen++;
  }
  return seen >= (LEAST_IN_VIEW * points.length) / 4;
}

function isSized({ reaches }: Model, { middle, range }: Span, { scale, score }: Match): boolean {
  const slack = Math.max(SIZE_SLACK.share, SIZE_SLACK.pixels / reaches[0]!);
  const leeway = range + slack + SIZE_SLACK.doubt * (1 - score);
  return Math.abs(scale - middle) <= Math.max(leeway, SLIGHT_RESIZING);
}

/** Soft edges are wide, so a second match of one part can rest on pixels that the first has not claimed. */
function isEcho({ region }: Model, match: Match, parts: Match[]): boolean {
  const { width, height } = boxOf(region);
  const near = ON_TOP.share * Math.min(width, height) * match.scale;
  const isUnder = ({ x, y, score }: Match): boolean =>
    score > match.score && Math.hypot(x - match.x, y - match.y) < near;
  return match.score < ON_TOP.score && parts.some(isUnder);
}

/** A poor match beside a good one of the wrong size is more likely a look-alike than a second part. */
function isOutdone(match: Match, missized: Match[], near: number): boolean {
  return missized.some(
    ({ x, y, score }) =>
      match.score < RIVAL_SHARE * score && Math.hypot(x - match.x, y - match.y) < near,
  );
}

/** Drops what a better match, which may have been found after it, shows to be no part. */
function weeded(model: Model, { parts, missized, nearestMiss }: Found, most: number): Found {
  const all = [...parts, ...missized];
  const isOwnPart = (match: Match): boolean => !isEcho(model, match, all);
  const near = most === 1 ? Infinity : model.reaches[0]!;
  return {
    parts: parts
      .filter((part) => isOwnPart(part) && !isOutdone(part, missized, near))
      .slice(0, most),
    missized: missized.filter(isOwnPart),
    nearestMiss,
  };
}

/** Finds the best parts in an image, from coarse to fine. */
export function search(grey: Grey, model: Model, wanted: Wanted): Found {
  const { angles, sizes, leastScore, most, admits } = wanted;
  const pyramid = pyramidOf(grey, model.levels.length);
  const pursuit = { model, pyramid, angles, sizes };
  const coarsePixel = 2 ** (pyramid.length - 1);
  const [coarsest, coarsePoints] = [pyramid.at(-1)!, model.levels.at(-1)!];
  const candidates = candidatesIn(coarsest, coarsePoints, wanted, {
    leastScore: Math.max(
      LEAST_COARSE_SCORE[most === 1 ? 'one' : 'many'],
      leastScore * COARSE_SHARE,
    ),
    isSparse: model.isBroad,
    most: most === 1 ? MOST_TWINS : MOST_CANDIDATES,
    admits: ({ x, y }) => admits({ x: x * coarsePixel, y: y * coarsePixel }),
  });
  // The best single part cannot be one that was found before, so its search keeps no claims.
  const claims = most > 1 ? new Claims(coarsest, coarsePoints) : undefined;
  const found: Found = { parts: [], missized: [], nearestMiss: 0 };
  let [isFirst, misses] = [true, 0];

  for (const twins of byPart(candidates, model.reaches.at(-1)! / 2, claims)) {
    const toBeat = found.parts[most - 1]?.score ?? 0;
    if (twins[0]!.score < COARSE_SHARE * toBeat) break;
    if (misses++ > MOST_MISSES + found.parts.length) break;
    // The likeliest is followed to the end, so that there is a score to show.
    const floor = isFirst ? 0 : Math.max(FLOOR_SHARE * leastScore, RIVAL_SHARE * toBeat);
    isFirst = false;
    const leastTwin = model.isBroad ? BROAD_TWIN_SHARE * twins[0]!.score : 0;
    const hopeful = twins.filter(({ score }) => score >= leastTwin).slice(0, MOST_TWINS);
    const rough = placed(pursuit, hopeful, floor);
    if (!rough || rough.score <= toBeat || !admits(rough)) continue;
    if (claims?.holdMostOf(magnified(rough, 1 / coarsePixel))) continue;
    if (isEcho(model, rough, found.parts)) continue;

    const match = polished(pursuit, rough);
    const beyondChance = scoreBeyondChance(pyramid, model, match);
    if (beyondChance < leastScore) {
      found.nearestMiss = Math.max(found.nearestMiss, beyondChance);
      continue;
    }
    claims?.add(magnified(match, 1 / coarsePixel));
    misses = 0;
    if (most > 1 && !isInView(grey, model.levels[0]!, match)) continue;
    const list = isSized(model, sizes, match) ? found.parts : found.missized;
    list.push({ ...match, beyondChance });
    list.sort((a, b) => b.score - a.score);
  }
  return weeded(model, found, most);
}
