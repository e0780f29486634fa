import jsep from 'jsep';
import { StationError } from '../errors.ts';
import { phrase } from '../phrase.ts';
import { BINARY_LEVELS, FUNCTIONS, type Operation, UNARY } from './operations.ts';
import { checkTokens, MISSING_VALUE, syntaxError, tokenAt, unexpected } from './tokens.ts';
import type { Value } from './values.ts';

export type Tree =
  | { kind: 'value'; value: Value }
  | { kind: 'name'; name: string }
  | { kind: 'operation'; name: string; operation: Operation; operands: Tree[] };

const LONGEST_FORMULA = 4000;
/** Values, names, operators and functions together. No tree is deeper either. */
const MOST_NODES = 400;
const CLOSING_BRACKET = ')'.charCodeAt(0);

// Maps, so that a word such as `constructor` finds nothing of a prototype.
const mapOf = <T>(...tables: Record<string, T>[]): Map<string, T> =>
  new Map(tables.flatMap(Object.entries));
const CONSTANTS = mapOf<Value>({ true: true, false: false, pi: Math.PI });
const OPERATIONS = {
  BinaryExpression: mapOf(...BINARY_LEVELS),
  UnaryExpression: mapOf(UNARY),
  Function: mapOf<Operation>(FUNCTIONS),
};

function readFunction(parser: jsep.HookScope, name: string, start: number): jsep.Expression {
  const operation = OPERATIONS.Function.get(name);
  if (OPERATIONS.BinaryExpression.has(name)) throw syntaxError(MISSING_VALUE, start);
  if (!operation) {
    const problem = phrase(
      'formula.unknown-word',
      '“{name}” is no function. Names go in braces, and texts in quotes',
      { name: name.slice(0, 40) },
    );
    throw syntaxError(problem, start);
  }
  parser.gobbleSpaces();
  let operands: jsep.Expression[] = [];
  if (parser.char === '(') {
    parser.index++;
    operands = parser.gobbleArguments(CLOSING_BRACKET) as unknown as jsep.Expression[];
  }
  if (operands.length < operation.least)
    throw syntaxError(
      phrase('formula.too-few', '“{name}” needs more values in its brackets', { name }),
      start,
    );
  if (operands.length > operation.most)
    throw syntaxError(
      phrase('formula.too-many', '“{name}” has too many values in its brackets', { name }),
      start,
    );
  return { type: 'Function', operator: name, operands };
}

/** Reads names and words in jsep's place, so that it never sees a variable or a property of JavaScript. */
function readNameOrWord(this: jsep.HookScope, found: { node?: jsep.Expression }): void {
  if (!/[{\p{L}_\ud800-\udbff]/u.test(this.char)) return;
  const start = this.index;
  const token = tokenAt(this.expr, start) ?? '';
  this.index += token.length;
  if (token.startsWith('{')) found.node = { type: 'Name', name: token.slice(1, -1) };
  else if (CONSTANTS.has(token)) found.node = { type: 'Literal', value: CONSTANTS.get(token) };
  else found.node = readFunction(this, token, start);
}

/** jsep would take two values in a row for a list. */
function expectEnd(this: jsep.HookScope, { node }: { node?: jsep.Expression }): void {
  const next = tokenAt(this.expr, this.index);
  if (!node || next === undefined || next === ')' || next === ',') return;
  if (OPERATIONS.BinaryExpression.has(next))
    throw syntaxError(MISSING_VALUE, this.index + next.length);
  throw syntaxError(unexpected(next), this.index);
}

// jsep has one grammar for the whole thread, and nothing else uses it.
jsep.removeAllBinaryOps();
jsep.removeAllUnaryOps();
for (const [level, operators] of BINARY_LEVELS.entries())
  for (const name of Object.keys(operators)) jsep.addBinaryOp(name, level + 1);
for (const name of Object.keys(UNARY)) jsep.addUnaryOp(name);
jsep.hooks.add('gobble-token', readNameOrWord);
jsep.hooks.add('after-expression', expectEnd, true);

function parsed(text: string): jsep.Expression {
  try {
    return jsep(text);
  } catch (error) {
    const { index } = error as { index?: number };
    if (index === undefined) throw error;
    const token = tokenAt(text, index);
    const isMissing = token === undefined || token === ')' || token === ',';
    throw syntaxError(isMissing ? MISSING_VALUE : unexpected(token), index);
  }
}

/** Throws a `StationError` with the place of the first fault. */
export function treeOf(text: string): Tree {
  if (text.length > LONGEST_FORMULA) {
    const values = { limit: LONGEST_FORMULA };
    throw syntaxError(
      phrase('formula.too-long', 'A formula has {limit} characters at most', values),
      LONGEST_FORMULA,
    );
  }
  checkTokens(text);
  let nodes = 0;
  const converted = (node: jsep.Expression): Tree => {
    if (++nodes > MOST_NODES) {
      const values = { limit: MOST_NODES };
      throw new StationError(
        'invalid_params',
        phrase('formula.too-large', 'A formula has {limit} values and operations at most', values),
      );
    }
    if (node.type === 'Literal') return { kind: 'value', value: node.value as Value };
    if (node.type === 'Name') return { kind: 'name', name: String(node.name) };
    const name = String(node.operator);
    const operation = OPERATIONS[node.type as keyof typeof OPERATIONS]?.get(name);
    if (!operation) throw syntaxError(MISSING_VALUE, 0);
    const operands = node.operands ?? (node.argument ? [node.argument] : [node.left, node.right]);
    return {
      kind: 'operation',
      name,
      operation,
      operands: (operands as jsep.Expression[]).map(converted),
    };
  };
  return converted(parsed(text));
}
