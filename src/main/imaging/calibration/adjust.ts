import { CholeskyDecomposition, Matrix } from 'ml-matrix';

/*
 * Levenberg-Marquardt for unknowns of two kinds: those that all views share, and each view's own.
 * A general solver would work out every view again for each unknown of every other.
 */

export interface Unknowns {
  shared: number[];
  own: number[][];
}

export interface Problem {
  /** What is to become zero in one view. */
  residualsOf(shared: number[], own: number[], view: number): number[];
  /** For each shared unknown: the value that it is drawn to, and the residual that one unit away counts as. */
  priors: { value: number; weight: number }[];
}

export interface Adjustment extends Unknowns {
  /** The standard deviation of a quantity that follows from one view's unknowns, if residuals have one of 1. */
  deviationOf(view: number, quantity: (shared: number[], own: number[]) => number[]): number;
}

const MOST_ROUNDS = 100;
const LEAST_GAIN = 1e-7;
const LEAST_DAMPING = 1e-12;
const MOST_DAMPING = 1e8;
/** The unknowns are scaled to be of the order of 1. */
const NUDGE = 1e-7;

function dot(a: number[], b: number[]): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += (a[at] as number) * (b[at] as number);
  return sum;
}

/** How a quantity changes with each of a view's unknowns, and where each is among all unknowns. */
function slopesOf(
  { shared, own }: Unknowns,
  view: number,
  quantity: (shared: number[], own: number[]) => number[],
): { at: number; slope: number[] }[] {
  const mine = own[view] as number[];
  const here = quantity(shared, mine);
  const slopeTo = (there: number[]): number[] =>
    there.map((value, index) => (value - (here[index] as number)) / NUDGE);
  return [
    ...shared.map((value, index) => ({
      at: index,
      slope: slopeTo(quantity(shared.with(index, value + NUDGE), mine)),
    })),
    ...mine.map((value, index) => ({
      at: shared.length + view * mine.length + index,
      slope: slopeTo(quantity(shared, mine.with(index, value + NUDGE))),
    })),
  ];
}

function costOf({ residualsOf, priors }: Problem, { shared, own }: Unknowns): number {
  const strays = priors.map(({ value, weight }, at) => weight * ((shared[at] as number) - value));
  const residuals = [strays, ...own.map((mine, view) => residualsOf(shared, mine, view))];
  return residuals.reduce((sum, values) => sum + dot(values, values), 0);
}

function normalEquations(problem: Problem, unknowns: Unknowns): { normal: Matrix; pull: Matrix } {
  const count = unknowns.shared.length + unknowns.own.flat().length;
  const [normal, pull] = [Matrix.zeros(count, count), Matrix.zeros(count, 1)];
  problem.priors.forEach(({ value, weight }, at) => {
    normal.set(at, at, weight ** 2);
    pull.set(at, 0, weight ** 2 * (value - (unknowns.shared[at] as number)));
  });
  unknowns.own.forEach((mine, view) => {
    const residuals = problem.residualsOf(unknowns.shared, mine, view);
    const slopes = slopesOf(unknowns, view, (shared, own) =>
      problem.residualsOf(shared, own, view),
    );
    for (const { at, slope } of slopes) {
      pull.set(at, 0, pull.get(at, 0) - dot(slope, residuals));
      for (const other of slopes) {
        normal.set(at, other.at, normal.get(at, other.at) + dot(slope, other.slope));
      }
    }
  });
  return { normal, pull };
}

/** Undefined if the equations have no single solution. */
function damped(normal: Matrix, damping: number): CholeskyDecomposition | undefined {
  const matrix = Matrix.diag(normal.diag()).mul(damping).add(normal);
  if (!Number.isFinite(matrix.sum())) return undefined;
  const system = new CholeskyDecomposition(matrix);
  return system.isPositiveDefinite() ? system : undefined;
}

function movedBy({ shared, own }: Unknowns, step: Matrix): Unknowns {
  let at = 0;
  const moved = (values: number[]): number[] => values.map((value) => value + step.get(at++, 0));
  return { shared: moved(shared), own: own.map(moved) };
}

export function adjust(problem: Problem, start: Unknowns): Adjustment {
  let best = start;
  let cost = costOf(problem, best);
  let equations = normalEquations(problem, best);
  let damping = 1e-4;
  for (let round = 0; round < MOST_ROUNDS && damping < MOST_DAMPING; round++) {
    const step = damped(equations.normal, damping)?.solve(equations.pull);
    const tried = step ? movedBy(best, step) : best;
    const gain = cost - costOf(problem, tried);
    if (!(gain > 0)) {
      damping *= 10;
      continue;
    }
    best = tried;
    cost -= gain;
    equations = normalEquations(problem, best);
    damping = Math.max(LEAST_DAMPING, damping / 10);
    if (gain < LEAST_GAIN * cost) break;
  }

  const system = damped(equations.normal, LEAST_DAMPING);
  return {
    ...best,
    deviationOf(view, quantity) {
      if (!system) return Number.POSITIVE_INFINITY;
      const slopes = slopesOf(best, view, quantity);
      const gradient = Matrix.zeros(equations.pull.rows, slopes[0]?.slope.length ?? 1);
      for (const { at, slope } of slopes) gradient.setRow(at, slope);
      return Math.sqrt(system.solve(gradient).mul(gradient).sum());
    },
  };
}
