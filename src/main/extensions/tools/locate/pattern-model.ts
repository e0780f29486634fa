import {
  type Area,
  boxOf,
  type Point,
  phrase,
  StationError,
  UNMOVED,
} from '../../../sdk-worker.ts';
import { exclusionOf } from '../pixels/exclusions.ts';
import type { Grey } from '../pixels/grey.ts';
import { runsOf } from '../pixels/runs.ts';
import type { Taught } from '../pixels/taught.ts';
import { probesOf } from './clutter.ts';
import { nearestEdge, reachOf, scoreOf } from './pattern-fit.ts';
import { gradientsOf, pyramidOf } from './pyramid.ts';

export type Facts = { region: Area };

/** A pattern as its edges, in the whole image and in each halving of it. */
export interface Model {
  region: Area;
  /** Where the pattern's middle was taught. */
  centre: Point;
  /** Four numbers for each point: its place from the middle, in that level's pixels, and its unit normal. */
  levels: Float32Array[];
  /** For each level, how far the farthest point is from the middle. */
  reaches: number[];
  /** It is for a search through many parts or sizes, which starts coarser and follows fewer matches of each. */
  isBroad: boolean;
  /** In pixels: the length of its edges, of which the levels hold only a sample. */
  edgeLength: number;
  /** The level at which a match is told from clutter, and what the region looks like there. */
  overview: { level: number; probes: Float32Array };
  /** Its pixels, and its middle among them. */
  taught: { pyramid: Grey[]; centre: Point };
}

/** The search runs where the pattern is at least this many pixels across. */
const COARSEST_SIDE = 28;
/** A broad search runs on one more halving, if the pattern is still this wide there and scores this much. */
const BROAD = { side: 20, score: 0.7 };
const LEAST_POINTS = 20;
const MOST_POINTS = { finest: 1500, between: 3000, coarsest: 160 };
const MOST_CONSIDERED = 12_000;
const LEAST_CONTRAST = 10;
/** Of the strong edges' contrast. Weaker ones are mostly texture, which the next part does not share. */
const LEAST_SHARE = 0.25;

function pointsOf(
  grey: Grey,
  region: Area,
  isLeftOut: (point: Point) => boolean,
  centre: Point,
  size: number,
): number[][] {
  const { width } = grey;
  const gradients = gradientsOf(grey);
  const strengths = new Float32Array(gradients.length / 2);
  for (let at = 0; at < strengths.length; at++)
    strengths[at] = Math.sqrt(gradients[2 * at]! ** 2 + gradients[2 * at + 1]! ** 2);
  const strength = (at: number): number => strengths[at] ?? 0;
  const ridges: { at: number; contrast: number }[] = [];
  runsOf(
    region,
    { x: 0, y: 0, angle: 0 },
    { width: width * size + size, height: grey.height * size + size },
  )?.forEach((y, from, to) => {
    if (y % size !== size >> 1) return;
    const row = Math.floor(y / size) * width;
    for (
      let at = row + Math.round(from / size);
      at < row + Math.min(width, Math.round(to / size));
      at++
    ) {
      const contrast = strength(at);
      if (contrast < LEAST_CONTRAST) continue;
      const across =
        Math.round(gradients[2 * at]! / contrast) +
        width * Math.round(gradients[2 * at + 1]! / contrast);
      const isRidge = contrast > strength(at - across) && contrast >= strength(at + across);
      if (isRidge && !isLeftOut({ x: (at - row + 0.5) * size, y: y + 0.5 }))
        ridges.push({ at, contrast });
    }
  });
  const strong =
    ridges.map(({ contrast }) => contrast).sort((a, b) => b - a)[Math.floor(ridges.length / 20)] ??
    0;
  const clear = ridges.filter(({ contrast }) => contrast >= strong * LEAST_SHARE);
  return shuffled(clear)
    .slice(0, MOST_CONSIDERED)
    .flatMap(({ at, contrast }) => {
      const [x, y] = [(at % width) + 0.5, Math.floor(at / width) + 0.5];
      const [nx, ny] = [gradients[2 * at]! / contrast, gradients[2 * at + 1]! / contrast];
      const shift = nearestEdge(grey, x, y, nx, ny);
      return Math.abs(shift) <= 1
        ? [[x + shift * nx - centre.x / size, y + shift * ny - centre.y / size, nx, ny]]
        : [];
    });
}

/** In an order in which any first few are spread over the whole. */
function shuffled<T>(points: T[]): T[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  const ranked = points.map((point, at) => ({ point, rank: (at * golden) % 1 }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ point }) => point);
}

/** Circles about the middle say nothing of the angle, so they may not crowd out the points that do. */
function picked(points: number[][], most: number): Float32Array {
  const { round = [], others = [] } = Object.groupBy(points, ([x = 0, y = 0, nx = 0, ny = 0]) =>
    Math.abs(x * ny - y * nx) < 0.2 * Math.hypot(x, y) ? 'round' : 'others',
  );
  const telling = others.slice(0, Math.max(most * 0.7, most - round.length));
  const room = Math.min(most - telling.length, Math.max(telling.length / 2, 3 * LEAST_POINTS));
  return Float32Array.from(shuffled([...telling, ...round.slice(0, room)]).flat());
}

/** The score of a level's points where the halving falls between the taught pixels, and the search half a pixel off. */
function worstCaseScore(finer: Grey, centre: Point, points: number[][]): number {
  const shifted = {
    ...finer,
    height: finer.height - 2,
    data: finer.data.subarray(finer.width + 1),
  };
  const pose = { x: centre.x, y: centre.y, angle: 0 };
  return scoreOf(pyramidOf(shifted, 2)[1]!, Float32Array.from(points.flat()), pose);
}

export function buildModel(
  { box, facts: { region }, planes }: Taught<Facts>,
  { exclude, isBroad }: { exclude: Area[]; isBroad: boolean },
): Model {
  const { x, y, width, height } = boxOf(region);
  const centre = { x: x + width / 2, y: y + height / 2 };
  const own = { ...region, x: region.x - box.x, y: region.y - box.y };
  const depthFor = (side: number): number =>
    1 + Math.max(0, Math.floor(Math.log2(Math.min(width, height) / side)));
  const pyramid = pyramidOf(
    { width: box.width, height: box.height, data: planes[0]!, level: 1 },
    depthFor(isBroad ? BROAD.side : COARSEST_SIDE),
  );
  const taught = { pyramid, centre: { x: centre.x - box.x, y: centre.y - box.y } };
  const isLeftOut = exclusionOf(exclude, { ...UNMOVED, x: -box.x, y: -box.y });
  const found = pyramid.map((grey, level) =>
    pointsOf(grey, own, isLeftOut, taught.centre, 2 ** level),
  );

  const isPoor = (points: number[][], level: number): boolean => {
    if (points.length < LEAST_POINTS) return true;
    if (level < depthFor(COARSEST_SIDE)) return false;
    const middle = { x: taught.centre.x / 2 ** level, y: taught.centre.y / 2 ** level };
    return worstCaseScore(pyramid[level - 1]!, middle, points) < BROAD.score;
  };
  const firstPoor = found.findIndex(isPoor);
  const usable = firstPoor < 0 ? found : found.slice(0, firstPoor);
  if (usable.length === 0)
    throw new StationError(
      'invalid_input',
      phrase('tool.too-few-edges', 'The region has too few edges to be found again.'),
    );
  const most = (level: number): number =>
    level === 0
      ? MOST_POINTS.finest
      : level === usable.length - 1
        ? MOST_POINTS.coarsest
        : MOST_POINTS.between;
  const levels = usable.map((points, level) => picked(points, most(level)));

  const level = Math.min(levels.length, depthFor(COARSEST_SIDE)) - 1;
  const size = 2 ** level;
  const isInRegion = exclusionOf([own], UNMOVED);
  const probes = probesOf(
    pyramid[level]!,
    { x: taught.centre.x / size, y: taught.centre.y / size },
    (probe) => {
      const point = { x: probe.x * size, y: probe.y * size };
      return isInRegion(point) && !isLeftOut(point);
    },
  );
  const overview = { level, probes };
  const [reaches, edgeLength] = [levels.map(reachOf), usable[0]!.length];
  return { region, centre, taught, levels, reaches, isBroad, edgeLength, overview };
}
