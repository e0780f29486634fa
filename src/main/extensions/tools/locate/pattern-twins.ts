import { inverse, moved } from '../../../sdk-worker.ts';
import type { Grey } from '../pixels/grey.ts';
import { agreementsOf, alongside, type Match } from './pattern-fit.ts';
import type { Model } from './pattern-model.ts';

/*
 * A flange or a gear fits in several ways, and its glints favour whichever is nearest to how it was
 * taught. So such twins are judged by what the part has only once, such as a keyway or a stamp.
 */

/** In pixels along the normal. A glint lies this close to an edge that a twin has too. */
const BEVEL = [0, -2, 2];
const EDGE = 0.7;
/** So that the plain score decides where the part has nothing of the kind. */
const LEAST_WEIGHT = 0.001;
/** What it takes to overrule the plain score. The specks that only the taught part had give less by chance. */
const CONVINCING = { evidence: 0.45, lead: 0.2 };

/** For each point, nearly 1 if it would meet no edge of the taught part in any of these other ways. */
function raritiesOf(
  { levels, taught }: Model,
  level: number,
  first: Match,
  twins: Match[],
): Float32Array {
  const points = levels[level]!;
  const shifted = BEVEL.map((shift) =>
    points.map((value, at) => (at % 4 < 2 ? value + shift * points[at + 2]! : value)),
  );
  const misses = new Float32Array(points.length / 4);
  for (const twin of twins) {
    const { x, y } = moved(twin, inverse(first));
    const pose = {
      x: taught.centre.x / 2 ** level + x,
      y: taught.centre.y / 2 ** level + y,
      angle: twin.angle - first.angle,
    };
    const met = shifted.map((some) => agreementsOf(taught.pyramid[level]!, some, pose, alongside));
    for (let at = 0; at < misses.length; at++)
      if (met.every((agreements) => agreements[at]! < EDGE)) misses[at]!++;
  }
  return misses.map((count) => LEAST_WEIGHT + (count / twins.length) ** 16);
}

/** `matches` has the highest score first. Those within `reach` of it are taken for its twins. One of them stays, or two in doubt. */
export function withoutTwins(
  grey: Grey,
  model: Model,
  level: number,
  matches: Match[],
  reach: number,
): Match[] {
  const [first, ...others] = matches;
  const twins = others.filter(({ x, y }) => first && Math.hypot(x - first.x, y - first.y) < reach);
  if (!first || twins.length === 0) return matches;
  const weights = raritiesOf(model, level, first, twins);
  const total = weights.reduce((sum, weight) => sum + weight);
  const evidenceFor = (match: Match): number =>
    agreementsOf(grey, model.levels[level]!, match, alongside).reduce(
      (sum, value, at) => sum + value * weights[at]!,
      0,
    ) / total;
  const [winner, evidence] = [first, ...twins]
    .map((match) => [match, evidenceFor(match)] as const)
    .reduce((best, next) => (next[1] > best[1] ? next : best));
  const elsewhere = others.filter((match) => !twins.includes(match));
  if (winner === first) return [first, ...elsewhere];
  const isConvincing =
    evidence >= Math.max(CONVINCING.evidence, evidenceFor(first) + CONVINCING.lead);
  if (!isConvincing) return [first, winner, ...elsewhere];
  // The glints may have drawn the winner to the wrong side of a bevel, so it is tried at the first's place too.
  return [winner, { ...winner, x: first.x, y: first.y }, ...elsewhere];
}
