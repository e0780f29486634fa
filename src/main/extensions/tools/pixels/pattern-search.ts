import type { Grey } from './grey.ts';
import { fitted, type Match, NOISE, scoreOf } from './pattern-fit.ts';
import type { Model } from './pattern-model.ts';
import { withoutTwins } from './pattern-twins.ts';
import { gradientsOf, pyramidOf } from './pyramid.ts';

/** A gear has this many ways of nearly fitting. */
const MOST_CANDIDATES = 48;
/** A coarse match is off by up to half a step, and so scores lower than it will. */
const COARSE_SHARE = 0.75;
const LEAST_COARSE_SCORE = 0.4;
const FOLLOWED_SHARE = 0.4;
/** Fine enough for a stamp, and too coarse for the glint of one corner. */
const TWIN_LEVEL = 1;
const MOST_SEARCH_POINTS = 160;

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

/** Unit gradients, with a border of none that is wide enough for the pattern to hang over the image. */
function directionsOf(grey: Grey, border: number): { data: Float32Array; stride: number } {
  const gradients = gradientsOf(grey);
  const stride = grey.width + 2 * border;
  const data = new Float32Array(2 * stride * (grey.height + 2 * border));
  for (let y = 0, from = 0; y < grey.height; y++) {
    for (
      let x = 0, to = 2 * ((y + border) * stride + border);
      x < grey.width;
      x++, from += 2, to += 2
    ) {
      const gx = gradients[from]!;
      const gy = gradients[from + 1]!;
      const scale = 1 / Math.max(Math.sqrt(gx * gx + gy * gy), 2 * NOISE);
      data[to] = gx * scale;
      data[to + 1] = gy * scale;
    }
  }
  return { data, stride };
}

/** Tries every place and angle. A place is given up as soon as its first points make it hopeless. */
function scan(grey: Grey, points: Float32Array, range: number, least: number): Match[] {
  const reach = reachOf(points);
  const border = Math.ceil(reach) + 1;
  const { data, stride } = directionsOf(grey, border);
  const count = Math.min(points.length / 4, MOST_SEARCH_POINTS);
  const [offsets, normals] = [new Int32Array(count), new Float32Array(2 * count)];
  const hopeless = Float32Array.from(
    { length: count },
    (_, at) => least * (at + 1) - 0.9 * Math.sqrt(at + 1),
  );
  const steps = Math.ceil((range * reach) / 1.2);
  let matches: Match[] = [];
  for (let step = -steps; step <= steps; step++) {
    const angle = steps === 0 ? 0 : (range * step) / steps;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let at = 0; at < count; at++) {
      const [x = 0, y = 0, nx = 0, ny = 0] = points.subarray(4 * at, 4 * at + 4);
      offsets[at] = 2 * (Math.round(x * sin + y * cos) * stride + Math.round(x * cos - y * sin));
      normals.set([nx * cos - ny * sin, nx * sin + ny * cos], 2 * at);
    }
    for (let y = 0; y < grey.height; y++) {
      for (
        let x = 0, middle = 2 * ((y + border) * stride + border);
        x < grey.width;
        x++, middle += 2
      ) {
        let sum = 0;
        let at = 0;
        for (; at < count; at++) {
          const place = middle + offsets[at]!;
          sum += data[place]! * normals[2 * at]! + data[place + 1]! * normals[2 * at + 1]!;
          if (sum < hopeless[at]!) break;
        }
        if (at === count && sum >= least * count)
          matches.push({ x: x + 0.5, y: y + 0.5, angle, score: sum / count });
      }
    }
    if (matches.length > 4096) matches = distinct(matches, reach, 1.5);
  }
  return distinct(matches, reach, 1.5);
}

/** The best match within `range` radians either way, from coarse to fine. It may be below `least`. */
export function search(grey: Grey, model: Model, range: number, least: number): Match | undefined {
  const { levels } = model;
  const pyramid = pyramidOf(grey, levels.length);
  const top = levels.length - 1;
  let matches = scan(
    pyramid[top]!,
    levels[top]!,
    range,
    Math.max(LEAST_COARSE_SCORE, least * COARSE_SHARE),
  );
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
    const inRange = refined.filter(
      ({ angle }) => Math.abs(turnOf(angle)) <= range + 1.5 / reachOf(points),
    );
    matches = distinct(inRange, reachOf(points), 1);
    matches = matches.filter(({ score }) => score >= FOLLOWED_SHARE * (matches[0]?.score ?? 0));
    if (level === Math.min(TWIN_LEVEL, Math.max(0, top - 2)))
      matches = withoutTwins(image, model, level, matches, reachOf(points) / 2);
  }
  const [best] = matches;
  if (!best) return undefined;
  const pose = fitted(grey, levels[0]!, best, { rounds: 5, turns: range > 0 });
  return { ...pose, score: scoreOf(grey, levels[0]!, pose) };
}
