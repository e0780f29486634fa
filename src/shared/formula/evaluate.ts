import { StationError } from '../errors.ts';
import { type Phrase, phrase } from '../phrase.ts';
import type { Tree } from './tree.ts';
import { checked, isFault, type Result, type Value } from './values.ts';

/** Each value that a part of the formula gives is a step, and so are ten characters of a text. */
const MOST_STEPS = 200_000;
const CHARACTERS_A_STEP = 10;

const refusal = (why: Phrase): StationError => new StationError('invalid_input', why);

/** Works on lists value by value. A single value goes with each value of a list. */
function* rowsOf(lists: Result[][], name: string): Generator<Result[]> {
  const length = Math.max(...lists.map((list) => list.length));
  const odd = lists.find((list) => list.length !== 1 && list.length !== length);
  if (odd) {
    const values = { name, one: odd.length, other: length };
    throw refusal(
      phrase('formula.unequal-lists', '“{name}” got lists of {one} and of {other} values', values),
    );
  }
  for (let at = 0; at < length; at++)
    yield lists.map((list) => list[list.length === 1 ? 0 : at] as Result);
}

/** Throws a `StationError` with the cause if the formula has no value, or more than one. */
export function evaluate(tree: Tree, valuesOf: (name: string) => (number | string)[]): Value {
  let steps = 0;
  const paidFor = (result: Result, name: string): Result => {
    steps += 1 + (typeof result === 'string' ? result.length / CHARACTERS_A_STEP : 0);
    if (steps <= MOST_STEPS) return checked(result, name);
    throw refusal(
      phrase('formula.too-costly', 'It takes more than {limit} steps', { limit: MOST_STEPS }),
    );
  };
  const listOf = (node: Tree): Result[] => {
    if (node.kind === 'value') return [paidFor(node.value, String(node.value))];
    const { name } = node;
    if (node.kind === 'name') {
      const values = valuesOf(name);
      if (values.length === 0)
        throw refusal(phrase('formula.no-value', '“{name}” has no value', { name }));
      return values.map((value) => paidFor(value, name));
    }
    const lists = node.operands.map(listOf);
    const rows = node.operation.gathers ? [lists.flat()] : rowsOf(lists, name);
    return Array.from(rows, (row) => {
      // A single text is read again for each value of a list beside it.
      for (const operand of row) if (typeof operand === 'string') paidFor(operand, name);
      return paidFor(node.operation.apply(row, name), name);
    });
  };

  const results = listOf(tree);
  const fault = results.find(isFault);
  if (fault) throw refusal(fault);
  if (results.length === 1) return results[0] as Value;
  throw refusal(
    phrase(
      'formula.several',
      'It gives {count} values. Make one of them with a function such as min, sum or all',
      {
        count: results.length,
      },
    ),
  );
}
