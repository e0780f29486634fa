import type { Point } from '../../../sdk-worker.ts';
import { type Grey, sampleAt } from '../pixels/grey.ts';
import { type Match, magnified, NOISE, nearestEdge, type Placing } from './pattern-fit.ts';
import type { Model } from './pattern-model.ts';

/*
 * Among enough clutter, some place has edges that run as many of the pattern's do. Two things give it
 * away. It has edges where the pattern has none, and those that agree mostly run one way, as along a
 * track or a bar. A part that is covered, or lies on clutter, keeps at least one of the two in its favour.
 */

const MOST_PROBES = 1200;
/** The least cosine between a point's normal and that of an edge which meets it. */
const PARALLEL = 0.9;
/** Of the mean contrast of the edges that are met. A fainter one is noise or texture. */
const FAINTEST = 0.1;
/** Of the points. A direction in which fewer run says little, and is judged more as the whole is. */
const RARE_DIRECTION = 0.02;
const DIRECTIONS = 12;
/** On real photographs clutter stays below this evidence or support, and parts above both. They allow the usual least score. */
const DIVIDE = { evidence: 0.42, support: 0.2, score: 0.4 };
/** Clutter seldom has more of a pattern's edges than this, so a score above it is evidence by itself. */
const MOST_BY_CHANCE = 0.58;

/** A grid over the taught region. Each probe has its place from the middle and the gradient there. */
export function probesOf(
  grey: Grey,
  centre: Point,
  isPattern: (at: Point) => boolean,
): Float32Array {
  const step = Math.max(1, Math.sqrt((grey.width * grey.height) / MOST_PROBES));
  const probes: number[] = [];
  for (let y = 1.5; y < grey.height - 1; y += step) {
    for (let x = 1.5; x < grey.width - 1; x += step) {
      if (!isPattern({ x, y })) continue;
      const [gx, gy] = [slopeAt(grey, x, y, 1, 0), slopeAt(grey, x, y, 0, 1)];
      probes.push(x - centre.x, y - centre.y, gx, gy);
    }
  }
  return Float32Array.from(probes);
}

const slopeAt = (grey: Grey, x: number, y: number, dx: number, dy: number): number =>
  sampleAt(grey, x + dx, y + dy) - sampleAt(grey, x - dx, y - dy);

/** The correlation of the image's gradients with the taught ones, all over the region. */
function likenessOf(grey: Grey, probes: Float32Array, { x, y, angle, scale }: Placing): number {
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  let [shared, seen, taught] = [0, 0, 0];
  for (let at = 0; at < probes.length; at += 4) {
    const px = x + probes[at]! * cos - probes[at + 1]! * sin;
    const py = y + probes[at]! * sin + probes[at + 1]! * cos;
    const gx = slopeAt(grey, px, py, cos, sin);
    const gy = slopeAt(grey, px, py, -sin, cos);
    shared += gx * probes[at + 2]! + gy * probes[at + 3]!;
    seen += gx * gx + gy * gy;
    taught += probes[at + 2]! ** 2 + probes[at + 3]! ** 2;
  }
  return shared > 0 ? shared / Math.sqrt(seen * taught) : 0;
}

/** The share of the points that meet an edge, in the direction in which that share is least. */
function weakestSupportOf(grey: Grey, points: Float32Array, placing: Placing): number {
  const { x, y, angle, scale } = placing;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const all = new Normals();
  const edges: { nx: number; ny: number; contrast: number }[] = [];
  for (let at = 0; at < points.length; at += 4) {
    const px = x + scale * (points[at]! * cos - points[at + 1]! * sin);
    const py = y + scale * (points[at]! * sin + points[at + 1]! * cos);
    const nx = points[at + 2]! * cos - points[at + 3]! * sin;
    const ny = points[at + 2]! * sin + points[at + 3]! * cos;
    all.add(nx, ny);
    const contrast = slopeAt(grey, px, py, nx, ny);
    const along = slopeAt(grey, px, py, -ny, nx);
    const isParallel = contrast > PARALLEL * Math.sqrt(contrast * contrast + along * along);
    if (isParallel && Math.abs(nearestEdge(grey, px, py, nx, ny)) < 1)
      edges.push({ nx, ny, contrast });
  }
  const usual = edges.reduce((sum, { contrast }) => sum + contrast, 0) / edges.length;
  const least = Math.max(NOISE * grey.level, FAINTEST * usual);
  const met = new Normals();
  for (const { nx, ny, contrast } of edges) if (contrast > least) met.add(nx, ny);

  const shares = Array.from({ length: DIRECTIONS }, (_, at) => {
    const direction = (Math.PI * at) / DIRECTIONS;
    const weightOf = (normals: Normals): number =>
      normals.facing(direction) + RARE_DIRECTION * normals.count;
    return weightOf(met) / weightOf(all);
  });
  return Math.min(...shares);
}

/** Sums up unit normals so that it can tell how many face any way. */
class Normals {
  #xx = 0;
  #xy = 0;
  #yy = 0;

  add(x: number, y: number): void {
    this.#xx += x * x;
    this.#xy += x * y;
    this.#yy += y * y;
  }

  get count(): number {
    return this.#xx + this.#yy;
  }

  /** Each counts by its squared cosine to the direction. */
  facing(direction: number): number {
    const [cos, sin] = [Math.cos(direction), Math.sin(direction)];
    return this.#xx * cos * cos + 2 * this.#xy * cos * sin + this.#yy * sin * sin;
  }
}

/** It rises steeply, so that it does not lower the score of a clear part. */
const allowedBy = (value: number, divide: number): number => DIVIDE.score * (value / divide) ** 2;

/** The match's score, but no higher than the evidence allows. */
export function scoreBeyondChance(
  pyramid: Grey[],
  { levels, overview }: Model,
  match: Match,
): number {
  const { level, probes } = overview;
  const placing = magnified(match, 2 ** -level);
  const likeness = likenessOf(pyramid[level]!, probes, placing);
  const support = weakestSupportOf(pyramid[level]!, levels[level]!.subarray(0, 4 * 400), placing);
  const byEvidence = allowedBy((likeness + support) / 2, DIVIDE.evidence);
  const bySheerFit = (match.score - MOST_BY_CHANCE) / (1 - MOST_BY_CHANCE);
  // With no edge across a bar, nothing says where along it the part would be.
  const bySupport = allowedBy(support, DIVIDE.support);
  return Math.min(match.score, bySupport, Math.max(byEvidence, bySheerFit));
}
