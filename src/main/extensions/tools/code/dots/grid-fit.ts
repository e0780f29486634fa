import type { Point } from '../../../../sdk-worker.ts';

/** Where a column and row of a grid lie in the picture. */
export type Placement = (column: number, row: number) => Point;

const TERMS = 6;
/** Keeps the grid straight until dots far apart show that it bends. */
const STIFFNESS = 300;

/**
 * Fits a polynomial of the second degree to the places of dots by least squares. That follows
 * perspective and a gently curved surface alike.
 */
export class GridFit {
  /** The normal equations. Each ends in its right sides for x and for y. */
  readonly #equations: number[][] = Array.from({ length: TERMS }, (_, term) => {
    const equation = new Array<number>(TERMS + 2).fill(0);
    if (term >= 3) equation[term] = STIFFNESS;
    return equation;
  });

  add(column: number, row: number, { x, y }: Point): void {
    const values = [1, column, row, column * column, column * row, row * row, x, y];
    for (let term = 0; term < TERMS; term++) {
      const equation = this.#equations[term]!;
      for (let at = 0; at < values.length; at++) equation[at]! += values[term]! * values[at]!;
    }
  }

  /** Needs three dots that are not in one line. */
  solve(): Placement {
    const equations = this.#equations.map((equation) => equation.slice());
    equations.forEach((pivot, term) => {
      for (const other of equations) {
        if (other === pivot) continue;
        const factor = other[term]! / pivot[term]!;
        for (let at = term; at < other.length; at++) other[at]! -= factor * pivot[at]!;
      }
    });
    const forX = equations.map((equation, term) => equation[TERMS]! / equation[term]!);
    const forY = equations.map((equation, term) => equation[TERMS + 1]! / equation[term]!);
    return (column, row) => ({ x: evaluate(forX, column, row), y: evaluate(forY, column, row) });
  }
}

function evaluate(k: number[], column: number, row: number): number {
  return k[0]! + column * (k[1]! + k[3]! * column + k[4]! * row) + row * (k[2]! + k[5]! * row);
}
