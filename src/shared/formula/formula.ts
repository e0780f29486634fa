import { StationError } from '../errors.ts';
import { phrase } from '../phrase.ts';
import { evaluate } from './evaluate.ts';
import { type Tree, treeOf } from './tree.ts';

/** Arithmetic and logic that a user has written. It runs no JavaScript, and its cost is bounded. */
export interface Formula {
  /** What it has in braces, each once. */
  names: string[];
  /** A name may stand for a list. Throws a `StationError` with the cause, such as a division by zero. */
  evaluate(valuesOf: (name: string) => (number | string)[]): number | string | boolean;
}

function namesIn(tree: Tree): string[] {
  if (tree.kind === 'operation') return tree.operands.flatMap(namesIn);
  return tree.kind === 'name' ? [tree.name] : [];
}

/** Throws a `StationError` that says what is wrong, and at which character. */
export function parseFormula(text: string): Formula {
  if (text.trim() === '')
    throw new StationError('invalid_params', phrase('formula.empty', 'The formula is empty'));
  const tree = treeOf(text);
  return { names: [...new Set(namesIn(tree))], evaluate: (valuesOf) => evaluate(tree, valuesOf) };
}
