import type { Edge } from './edges.ts';

export interface EdgeChoice {
  polarity: 'any' | 'dark-to-light' | 'light-to-dark';
  edge: 'first' | 'strongest' | 'last';
}

/** Between edges whose contrasts are closer than this share, noise would choose. */
const ALIKE = 0.9;

export const strengthOf = ({ contrast }: Edge): number => Math.abs(contrast);

export const isAboutAsStrong = (strength: number, best: number): boolean =>
  strength >= ALIKE * best;

export const hasPolarity = ({ contrast }: Edge, polarity: EdgeChoice['polarity']): boolean =>
  polarity === 'any' || contrast > 0 === (polarity === 'dark-to-light');

export function strongestOf(edges: Edge[]): Edge | undefined {
  return edges.toSorted((a, b) => strengthOf(b) - strengthOf(a))[0];
}

/** Of several edges that are about the strongest, it takes the nearest to `expectedAt`, if that is given. */
export function chosenEdge(
  edges: Edge[],
  choice: EdgeChoice,
  expectedAt?: number,
): Edge | undefined {
  const fitting = edges.filter((edge) => hasPolarity(edge, choice.polarity));
  if (choice.edge !== 'strongest') return fitting.at(choice.edge === 'last' ? -1 : 0);
  const strongest = strongestOf(fitting);
  if (!strongest || expectedAt === undefined) return strongest;
  return fitting
    .filter((edge) => isAboutAsStrong(strengthOf(edge), strengthOf(strongest)))
    .sort((a, b) => Math.abs(a.at - expectedAt) - Math.abs(b.at - expectedAt))[0];
}
