import { type Phrase, phrase } from '../../../sdk-worker.ts';
import { candidatesIn } from './candidates.ts';
import { DEGREE } from './instance.ts';
import { fitted, magnified, type Placing, scoreOf, turnOf } from './pattern-fit.ts';
import { FITTED_POINTS } from './pattern-follow.ts';
import type { Model } from './pattern-model.ts';

/** In pixels. Edges that are no longer than this together are met by chance. */
const SHORT_EDGES = 80;
/** Of the edges, the share that must run across the direction of most. */
const LEAST_ACROSS = 0.06;
/** Of the pattern's own score. A real part often scores no more than this, so such a twin can win. */
const TWIN_SHARE = 0.7;
/** In pixels of the coarsest level. A turn that moves the edges by less is the same match. */
const LEAST_TURN = 4;
/** Of the pattern's own score. It is lower than a twin's, since a shifted pattern hangs over what was taught. */
const REPEAT_SHARE = 0.55;

const FEW_EDGES = phrase(
  'tool.pattern-few-edges',
  'The pattern has few edges, so other things may be taken for it. Teach a larger region.',
);
const ONE_DIRECTION = phrase(
  'tool.pattern-one-direction',
  "The pattern's edges run in one direction, so its place along them is uncertain. Include a corner or a hole.",
);
const ROUND = phrase(
  'tool.pattern-round',
  'The pattern is nearly round, so its angle is uncertain. Include a mark, or allow no turning.',
);
const REPEATS = phrase(
  'tool.pattern-repeats',
  'The pattern repeats itself side by side, so it may be found shifted. Include what a part has only once.',
);

/** 0 if all edges are parallel, and 0.5 if they run every way alike. */
function shareAcross(points: Float32Array): number {
  let [cos, sin] = [0, 0];
  for (let at = 0; at < points.length; at += 4) {
    const doubled = 2 * Math.atan2(points[at + 3]!, points[at + 2]!);
    cos += Math.cos(doubled);
    sin += Math.sin(doubled);
  }
  return (1 - Math.hypot(cos, sin) / (points.length / 4)) / 2;
}

/** The score on the taught image itself, once this coarse placing has been fitted at its angle. */
function ownScoreAt({ levels, taught }: Model, coarse: Placing, turns: boolean): number {
  // The finest level is left out: glints and texture there never repeat, so they hide a twin.
  const last = Math.min(1, levels.length - 1);
  let placing = magnified(coarse, 1 / 2);
  for (let level = levels.length - 1; level >= last; level--) {
    const some = levels[level]!.subarray(0, 4 * FITTED_POINTS);
    const freedom = { rounds: 3, turns, grows: false };
    placing = fitted(taught.pyramid[level]!, some, magnified(placing, 2), freedom);
  }
  return scoreOf(taught.pyramid[last]!, levels[last]!, placing);
}

function symmetryOf(model: Model, range: number): Phrase | undefined {
  const top = model.levels.length - 1;
  const reach = model.reaches[top]!;
  const asTaught = magnified({ ...model.taught.centre, angle: 0, scale: 1 }, 2 ** -top);
  const leastScore = TWIN_SHARE * ownScoreAt(model, asTaught, false);
  // A part at one end of the range can be taken for its twin at the other.
  const angles = { middle: 0, range: Math.min(Math.PI, 2 * range) };
  const candidates = candidatesIn(
    model.taught.pyramid[top]!,
    model.levels[top]!,
    { angles, sizes: { middle: 1, range: 0 } },
    {
      leastScore: 0.75 * leastScore,
      isSparse: true,
      most: 200,
      admits: ({ x, y }) => Math.hypot(x - asTaught.x, y - asTaught.y) < reach / 2,
    },
  );
  const isTwin = (placing: Placing): boolean => ownScoreAt(model, placing, true) >= leastScore;
  const oddTurns = [0.4, 1, 2.3].map((angle) => ({ ...asTaught, angle }));
  if (oddTurns.every((placing) => ownScoreAt(model, placing, false) >= leastScore)) return ROUND;

  const turnSize = ({ angle }: Placing): number => Math.abs(turnOf(angle));
  const twin = candidates
    .filter((candidate) => turnSize(candidate) * reach > 2 * LEAST_TURN)
    .sort((a, b) => turnSize(a) - turnSize(b))
    .find(isTwin);
  if (!twin) return undefined;
  const freedom = { rounds: 5, turns: true, grows: false };
  const exact = fitted(model.taught.pyramid[top]!, model.levels[top]!, twin, freedom);
  return phrase(
    'tool.pattern-symmetric',
    'The pattern looks nearly the same when turned by {degrees}°, so it may be found turned. Include what a part has only once, or allow less turning.',
    { degrees: Math.round(turnSize(exact) / DEGREE) },
  );
}

/** Whether the pattern fits itself when shifted, and not on the way there, as a long edge would. */
function repeatsItself({ levels, taught }: Model): boolean {
  const top = levels.length - 1;
  const [grey, points] = [taught.pyramid[top]!, levels[top]!];
  const { x, y } = magnified({ ...taught.centre, angle: 0 }, 2 ** -top);
  const leastScore = REPEAT_SHARE * scoreOf(grey, points, { x, y, angle: 0 });
  const asTaught = { angles: { middle: 0, range: 0 }, sizes: { middle: 1, range: 0 } };
  const sieve = { leastScore, isSparse: true, most: 50, admits: () => true };
  return candidatesIn(grey, points, asTaught, sieve).some((shifted) => {
    const halfway = { x: (x + shifted.x) / 2, y: (y + shifted.y) / 2, angle: 0 };
    return scoreOf(grey, points, halfway) < shifted.score / 2;
  });
}

/** What an engineer should know of a pattern that may be turned by `range` radians either way. */
export function warningsOf(model: Model, range: number): Phrase[] {
  const points = model.levels[0]!;
  if (model.edgeLength < SHORT_EDGES) return [FEW_EDGES];
  if (shareAcross(points) < LEAST_ACROSS) return [ONE_DIRECTION];
  const symmetry = range > 0 ? symmetryOf(model, range) : undefined;
  return [...(symmetry ? [symmetry] : []), ...(repeatsItself(model) ? [REPEATS] : [])];
}
