import { boxOf, moved, type Point } from '../../../sdk-worker.ts';
import { type Grey, isInside } from '../pixels/grey.ts';
import { candidatesIn, type Leeway, type Span } from './candidates.ts';
import { Claims, type Footing, footingsOf } from './claims.ts';
import { withoutChance } from './clutter.ts';
import { type Match, magnified } from './pattern-fit.ts';
import { type Pursuit, placed, polished } from './pattern-follow.ts';
import type { Model } from './pattern-model.ts';
import { pyramidOf } from './pyramid.ts';

export interface Wanted extends Leeway {
  /** From 0 to 1. */
  leastScore: number;
  most: number;
  /** Whether a part's middle may lie there. */
  admits(middle: Point): boolean;
}

export interface Found {
  /** The best first. */
  parts: Match[];
  /** Parts that are larger or smaller than was wanted, the best first. */
  missized: Match[];
  /** The highest score of what was followed and was no part. */
  nearestMiss: number;
}

/** A gear has this many ways of nearly fitting. */
const MOST_TWINS = 48;
const MOST_CANDIDATES = 20_000;
/** A coarse match is off by up to half a step, and so scores lower than it will. */
const COARSE_SHARE = 0.75;
const LEAST_COARSE_SCORE = 0.4;
/** Of the least score. What falls below it on the way down is given up. */
const FLOOR_SHARE = 0.7;
/** The candidates come best first, so after this many in a row that were no part, the rest is clutter. */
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

/** Yields the coarse matches of one part after another, the likeliest first, but none that rests on claimed edges. */
function* twinsOf({ model, pyramid }: Pursuit, wanted: Wanted, claims: Claims): Generator<Match[]> {
  const [grey, points, reach] = [pyramid.at(-1)!, model.levels.at(-1)!, model.reaches.at(-1)!];
  const candidates = candidatesIn(grey, points, wanted, {
    leastScore: Math.max(LEAST_COARSE_SCORE, wanted.leastScore * COARSE_SHARE),
    isSparse: wanted.most > 1 || wanted.sizes.range > 0,
    most: wanted.most === 1 ? MOST_TWINS : MOST_CANDIDATES,
    admits: (middle) =>
      wanted.admits(magnified({ ...middle, angle: 0 }, 2 ** (pyramid.length - 1))),
  });
  const footings = new Map<Match, Footing[]>();
  const footingsAt = (match: Match): Footing[] =>
    footings.get(match) ?? footings.set(match, footingsOf(grey, points, match)).get(match)!;

  const waiting = new Set(candidates);
  for (const leader of waiting) {
    waiting.delete(leader);
    if (claims.holdMostOf(footingsAt(leader))) continue;
    const own = new Claims(grey);
    own.add(footingsAt(leader));
    const twins = [leader];
    for (const other of waiting) {
      const isNear = (other.x - leader.x) ** 2 + (other.y - leader.y) ** 2 < (reach / 2) ** 2;
      // Thin parts lie side by side, and others across each other, so nearness alone makes no twin.
      if (!isNear || (wanted.most > 1 && !own.holdMostOf(footingsAt(other)))) continue;
      waiting.delete(other);
      twins.push(other);
    }
    yield twins.slice(0, MOST_TWINS);
  }
}

function isSized({ reaches }: Model, { middle, range }: Span, { scale, score }: Match): boolean {
  const slack = Math.max(SIZE_SLACK.share, SIZE_SLACK.pixels / reaches[0]!);
  return Math.abs(scale - middle) <= range + slack + SIZE_SLACK.doubt * (1 - score);
}

/** Soft edges are wide, so a second match of one part can rest on pixels that the first has not claimed. */
function isEcho({ region }: Model, match: Match, parts: Match[]): boolean {
  const { width, height } = boxOf(region);
  const near = ON_TOP.share * Math.min(width, height) * match.scale;
  const isUnder = ({ x, y, score }: Match): boolean =>
    score > match.score && Math.hypot(x - match.x, y - match.y) < near;
  return match.score < ON_TOP.score && parts.some(isUnder);
}

const byScore = (a: Match, b: Match): number => b.score - a.score;

/** Finds the best parts in an image, from coarse to fine. */
export function search(grey: Grey, model: Model, wanted: Wanted): Found {
  const { angles, sizes, leastScore, most } = wanted;
  const pyramid = pyramidOf(grey, model.levels.length);
  const pursuit = { model, pyramid, angles, sizes };
  const claims = new Claims(pyramid.at(-1)!);
  const found: Found = { parts: [], missized: [], nearestMiss: 0 };
  let [isFirst, misses] = [true, 0];

  for (const twins of twinsOf(pursuit, wanted, claims)) {
    const toBeat = found.parts[most - 1]?.score ?? 0;
    if (twins[0]!.score < COARSE_SHARE * toBeat || misses++ === MOST_MISSES) break;
    // The likeliest is followed to the end, so that there is a score to show.
    const rough = placed(pursuit, twins, isFirst ? 0 : FLOOR_SHARE * leastScore);
    isFirst = false;
    if (!rough || rough.score <= toBeat || !wanted.admits(rough)) continue;

    const match = withoutChance(pyramid, model, polished(pursuit, rough));
    if (match.score < leastScore) {
      found.nearestMiss = Math.max(found.nearestMiss, match.score);
      continue;
    }
    const coarse = magnified(match, 2 ** (1 - pyramid.length));
    const footings = footingsOf(pyramid.at(-1)!, model.levels.at(-1)!, coarse);
    if (most > 1 && claims.holdMostOf(footings)) continue;
    if (isEcho(model, match, found.parts)) continue;
    claims.add(footings);
    misses = 0;

    if (most > 1 && !isInView(grey, model.levels[0]!, match)) continue;
    const list = isSized(model, sizes, match) ? found.parts : found.missized;
    list.push(match);
    list.sort(byScore);
  }
  const all = [...found.parts, ...found.missized];
  const isOwnPart = (match: Match): boolean => !isEcho(model, match, all);
  return {
    ...found,
    parts: found.parts.filter(isOwnPart).slice(0, most),
    missized: found.missized.filter(isOwnPart),
  };
}
