import {
  chosenEdge,
  type EdgeChoice,
  hasPolarity,
  isAboutAsStrong,
  strengthOf,
  strongestOf,
} from '../pixels/edge-choice.ts';
import type { Edge } from '../pixels/edges.ts';

/** Two edges of opposite polarity, in the order of the line. */
export type Pair = [Edge, Edge];

/** A pair is as good as its weaker edge. */
const strengthOfPair = (pair: Pair | undefined): number =>
  pair ? Math.min(...pair.map(strengthOf)) : 0;

const areOpposite = (a: Edge, b: Edge): boolean => a.contrast * b.contrast < 0;

const partnersBeyond = (start: Edge, edges: Edge[]): Edge[] =>
  edges.filter((edge) => edge.at > start.at && areOpposite(edge, start));

function strongestPairFrom(start: Edge, edges: Edge[]): Pair | undefined {
  const end = strongestOf(partnersBeyond(start, edges));
  return end && [start, end];
}

/** The pair that begins with the strongest edge, unless another is clearly better. */
function bestPair(strongest: Edge, edges: Edge[], { polarity }: EdgeChoice): Pair | undefined {
  let best: Pair | undefined;
  const starts = edges
    .filter((edge) => hasPolarity(edge, polarity))
    .sort((a, b) => strengthOf(b) - strengthOf(a));
  for (const start of starts) {
    if (strengthOf(start) <= strengthOfPair(best)) break;
    const pair = strongestPairFrom(start, edges);
    if (strengthOfPair(pair) > strengthOfPair(best)) best = pair;
  }
  const own = strongestPairFrom(strongest, edges);
  return isAboutAsStrong(strengthOfPair(own), strengthOfPair(best)) ? own : best;
}

/** From this edge to the furthest of the other polarity. A polarity that is asked for must begin it. */
function widestPair(edge: Edge, edges: Edge[], { polarity }: EdgeChoice): Pair | undefined {
  const end = partnersBeyond(edge, edges).at(-1);
  if (end) return [edge, end];
  const start = polarity === 'any' ? edges.find((other) => areOpposite(other, edge)) : undefined;
  return start && [start, edge];
}

/** The edge whose position is measured, and the pair whose width is. */
export function edgeAndPair(edges: Edge[], choice: EdgeChoice): { edge?: Edge; pair?: Pair } {
  const edge = chosenEdge(edges, choice);
  if (!edge) return {};
  if (choice.edge !== 'strongest') return { edge, pair: widestPair(edge, edges, choice) };
  const pair = bestPair(edge, edges, choice);
  // A bar's two edges are alike, and its position must not jump from one to the other.
  const isStartAlike = pair && isAboutAsStrong(strengthOf(pair[0]), strengthOf(edge));
  return { edge: isStartAlike ? pair[0] : edge, pair };
}
