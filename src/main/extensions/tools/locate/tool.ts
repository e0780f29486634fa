import {
  boxOf,
  type Phrase,
  phrase,
  type ToolInput,
  type ToolOutput,
  UNMOVED,
} from '../../../sdk-worker.ts';
import { greyOf, OUTSIDE } from '../pixels/grey.ts';
import { aligned, boxToTeach, modelOf, pack, type Taught, UNTAUGHT } from '../pixels/taught.ts';
import type { LocateParams } from './definition.ts';
import { DEGREE, instanceOf } from './instance.ts';
import { buildModel, type Facts, type Model } from './pattern-model.ts';
import { type Found, search } from './pattern-search.ts';
import { warningsOf } from './pattern-warnings.ts';
import { inReadingOrder } from './reading-order.ts';
import { windowOf } from './search-window.ts';

/** The size of a match that scores less may be that of a look-alike, so no reason names it. */
const SURELY_MEASURED = 0.6;

export function teach(input: ToolInput<LocateParams>): Uint8Array {
  const grey = greyOf(input);
  const box = boxToTeach(input.params.region, input.pose, grey);
  const region = input.params.region ?? { shape: 'rectangle', ...box };
  const taught = {
    box,
    facts: { region } satisfies Facts,
    planes: [aligned(grey, box, input.pose)],
  };
  buildModel(taught, { exclude: input.params.exclude, isBroad: false });
  return pack(taught);
}

/** Worked out once for what has been taught and the params that shape it. */
function patternOf(
  taught: NonNullable<ToolInput<unknown>['taught']>,
  params: LocateParams,
): { model: Model; warnings: Phrase[] } {
  const { exclude, angle_range, scale_range } = params;
  const isBroad = mostToCount(params) > 1 || scale_range > 0;
  const variant = `locate ${JSON.stringify([exclude, angle_range, isBroad])}`;
  return modelOf(taught, variant, (unpacked: Taught<Facts>) => {
    const model = buildModel(unpacked, { exclude, isBroad });
    return { model, warnings: warningsOf(model, angle_range * DEGREE) };
  });
}

/** More than `max_count` only where that is needed for the count to break its upper limit. */
function mostToCount({ max_count, limits }: LocateParams): number {
  const limit = limits?.count?.max ?? null;
  return limit === null ? max_count : Math.max(max_count, Math.floor(limit) + 1);
}

function notLocated({ missized: [missized], nearestMiss }: Found, size: number): ToolOutput {
  if (!missized || missized.beyondChance < SURELY_MEASURED) {
    const failure = phrase('tool.not-located', 'The part was not located');
    return { measurements: { score: 100 * nearestMiss, count: 0 }, instances: [], failure };
  }
  const { beyondChance: score, scale } = missized;
  const percent = Math.round(1000 * Math.abs(scale / size - 1)) / 10;
  const failure =
    scale > size
      ? phrase('tool.part-larger', 'The part is {percent} % larger than taught', { percent })
      : phrase('tool.part-smaller', 'The part is {percent} % smaller than taught', { percent });
  return { measurements: { score: 100 * score, scale, count: 0 }, instances: [], failure };
}

function leftOutOf({ parts, missized }: Found, { max_count, limits }: LocateParams): Phrase[] {
  const isCutShort =
    max_count > 1 && parts.length === max_count && (limits?.count?.max ?? null) === null;
  const full = phrase(
    'tool.parts-at-most',
    'It has found as many parts as it may, so there may be more. An upper limit on the count rejects too many.',
  );
  const otherSize = phrase(
    'tool.parts-of-other-size',
    'Parts of another size were not counted: {count}.',
    { count: missized.length },
  );
  return [...(isCutShort ? [full] : []), ...(missized.length > 0 ? [otherSize] : [])];
}

export function run(input: ToolInput<LocateParams>): ToolOutput {
  const { params, taught } = input;
  if (!taught) return UNTAUGHT;
  const { model, warnings } = patternOf(taught, params);

  // A search region ties the pattern to the part that this tool follows. Without one it lies on its own.
  const { angle, scale = 1 } = params.search ? input.pose : UNMOVED;
  const angles = { middle: angle, range: params.angle_range * DEGREE };
  const sizes = { middle: scale, range: (scale * params.scale_range) / 100 };
  const window = windowOf(greyOf(input), params.search, input.pose, model, scale + sizes.range);
  if (!window) return { ...OUTSIDE, warnings };
  const { grey, origin, admits } = window;
  const leastScore = params.min_score / 100;
  const most = mostToCount(params);
  const found = search(grey, model, { angles, sizes, leastScore, most, admits });
  if (found.parts.length === 0) return { ...notLocated(found, scale), warnings };

  const best = found.parts
    .slice(0, params.max_count)
    .map((part) => ({ ...part, x: part.x + origin.x, y: part.y + origin.y }));
  const { width, height } = boxOf(model.region);
  const ordered = inReadingOrder(best, Math.min(width, height) / 2);
  const instances = ordered.map((part) => instanceOf(model, part));
  return {
    ...instances[0],
    measurements: { ...instances[0]?.measurements, count: found.parts.length },
    shapes: instances.flatMap(({ shapes = [] }) => shapes),
    instances,
    warnings: [...warnings, ...leftOutOf(found, params)],
  };
}
