import type { Grey } from '../pixels/grey.ts';
import { fitted, type Match, scoreOf } from './pattern-fit.ts';
import type { Model } from './pattern-model.ts';
import { scannerOf } from './pattern-scan.ts';
import { withoutTwins } from './pattern-twins.ts';
import { pyramidOf } from './pyramid.ts';

/** A gear has this many ways of nearly fitting. */
const MOST_CANDIDATES = 48;
/** A coarse match is off by up to half a step, and so scores lower than it will. */
const COARSE_SHARE = 0.75;
const LEAST_COARSE_SCORE = 0.4;
const FOLLOWED_SHARE = 0.4;
/** Fine enough for a stamp, and too coarse for the glint of one corner. */
const TWIN_LEVEL = 1;

export function turnOf(angle: number): number {
  return Math.atan2(Math.sin(angle), Math.cos(angle));
}

function reachOf(points: Float32Array): number {
  let reach = 1;
  for (let at = 0; at < points.length; at += 4)
    reach = Math.max(reach, Math.hypot(points[at]!, points[at + 1]!));
  return reach;
}

/** The best first, and none that is only a neighbour of a better one. */
function distinct(matches: Match[], reach: number, apart: number): Match[] {
  const kept: Match[] = [];
  for (const match of matches.sort((a, b) => b.score - a.score)) {
    const near = (other: Match): boolean =>
      Math.hypot(other.x - match.x, other.y - match.y) <= apart &&
      Math.abs(turnOf(other.angle - match.angle)) * reach <= apart;
    if (!kept.some(near) && kept.push(match) === MOST_CANDIDATES) break;
  }
  return kept;
}

/** Tries every place and angle. */
function scan(grey: Grey, points: Float32Array, range: number, least: number): Match[] {
  const reach = reachOf(points);
  const matchesAt = scannerOf(grey, points, reach, least);
  const steps = Math.ceil((range * reach) / 1.2);
  let matches: Match[] = [];
  for (let step = -steps; step <= steps; step++) {
    matches = matches.concat(matchesAt(steps === 0 ? 0 : (range * step) / steps));
    if (matches.length > 4096) matches = distinct(matches, reach, 1.5);
  }
  return distinct(matches, reach, 1.5);
}

/** The best of these matches at the coarsest level, followed down to the finest. */
function followed(
  pyramid: Grey[],
  model: Model,
  range: number,
  coarse: Match[],
): Match | undefined {
  const { levels } = model;
  const [grey, top] = [pyramid[0]!, levels.length - 1];
  let matches = coarse;
  for (let level = top; level >= 0; level--) {
    const [image, points] = [pyramid[level]!, levels[level]!];
    const grown = level === top ? 1 : 2;
    // Fewer points do for the fit, but only all of them tell two near twins apart.
    const some = points.subarray(0, 4 * 250);
    const refined = matches.map(({ x, y, angle }) => {
      const pose = fitted(
        image,
        some,
        { x: x * grown, y: y * grown, angle },
        { rounds: 3, turns: range > 0 },
      );
      return { ...pose, score: scoreOf(image, points, pose) };
    });
    const reach = reachOf(points);
    const inRange = refined.filter(({ angle }) => Math.abs(turnOf(angle)) <= range + 1.5 / reach);
    matches = distinct(inRange, reach, 1);
    matches = matches.filter(({ score }) => score >= FOLLOWED_SHARE * (matches[0]?.score ?? 0));
    if (level === Math.min(TWIN_LEVEL, Math.max(0, top - 2)))
      matches = withoutTwins(image, model, level, matches, reach / 2);
  }
  const [best] = matches;
  if (!best) return undefined;
  const pose = fitted(grey, levels[0]!, best, { rounds: 5, turns: range > 0 });
  return { ...pose, score: scoreOf(grey, levels[0]!, pose) };
}

/** The best match within `range` radians either way, from coarse to fine. It may be below `least`. */
export function search(grey: Grey, model: Model, range: number, least: number): Match | undefined {
  const pyramid = pyramidOf(grey, model.levels.length);
  const points = model.levels.at(-1)!;
  const leastCoarse = Math.max(LEAST_COARSE_SCORE, least * COARSE_SHARE);
  const coarse = scan(pyramid.at(-1)!, points, range, leastCoarse);
  const apart = reachOf(points) / 2;
  const isTwin = (a: Match, b: Match): boolean => Math.hypot(a.x - b.x, a.y - b.y) < apart;

  // The likeliest place goes first. Another is worth following only if it could beat that.
  const likeliest = coarse.filter((match) => isTwin(match, coarse[0]!));
  const first = followed(pyramid, model, range, likeliest);
  const elsewhere = coarse.filter((match) => !likeliest.includes(match));
  const hopeful = elsewhere.filter(({ score }) => score >= COARSE_SHARE * (first?.score ?? 0));
  const rivals = elsewhere.filter((match) => hopeful.some((other) => isTwin(match, other)));
  const second = followed(pyramid, model, range, rivals);
  return (second?.score ?? -1) > (first?.score ?? -1) ? second : first;
}
