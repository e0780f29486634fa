import { phrase } from '../phrase.ts';
import { faultIn, type Kind, kindOf, type Result, type Value } from './values.ts';

/** An operator or a function. */
export interface Operation {
  /** How many arguments it takes. */
  least: number;
  most: number;
  /** It makes one value of all that it is given. The others work on a list value by value. */
  gathers?: true;
  apply(given: Result[], name: string): Result;
}

/** Numbers that differ by less are equal, so that 0.1 + 0.2 == 0.3 holds in binary too. */
const SLACK = 1e-9;
const DEGREE = Math.PI / 180;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOTHING_SOUGHT = phrase('formula.nothing-sought', 'It looks for an empty text');
const BY_ZERO = phrase('formula.by-zero', 'It divides by zero');

function firstFault(
  given: Result[],
  name: string,
  kindAt: (at: number) => Kind | undefined,
): Result | undefined {
  for (const [at, result] of given.entries()) {
    const fault = faultIn(result, name, kindAt(at));
    if (fault) return fault;
  }
  return undefined;
}

/** An operation on arguments of these kinds, of which the last `optional` may be left out. */
function taking(
  kinds: (Kind | undefined)[],
  work: (...values: never[]) => Result,
  optional = 0,
): Operation {
  return {
    least: kinds.length - optional,
    most: kinds.length,
    apply: (given, name) =>
      firstFault(given, name, (at) => kinds[at]) ?? work(...(given as never[])),
  };
}

function gathering(kind: Kind | undefined, work: (values: never[]) => Result): Operation {
  return {
    least: 1,
    most: Number.POSITIVE_INFINITY,
    gathers: true,
    apply: (given, name) => firstFault(given, name, () => kind) ?? work(given as never[]),
  };
}

/** An operator on two values of one kind, which is that of the left if it is among `kinds`. */
function onAlike(kinds: [Kind, ...Kind[]], work: (left: never, right: never) => Result): Operation {
  return {
    least: 2,
    most: 2,
    apply(given, name) {
      const kind = kinds.find((candidate) => candidate === typeof given[0]) ?? kinds[0];
      return firstFault(given, name, () => kind) ?? work(...(given as [never, never]));
    },
  };
}

const ofNumber = (work: (x: number) => Result): Operation => taking(['number'], work);
const ofNumbers = (work: (a: number, b: number) => Result): Operation =>
  taking(['number', 'number'], work);
const ofText = (work: (text: string) => Result): Operation => taking(['string'], work);
/** Every text holds the empty one, so a variable that was left empty would pass any part. */
const searching = (holds: (text: string, part: string) => boolean): Operation =>
  taking(['string', 'string'], (text: string, part: string) =>
    part === '' ? NOTHING_SOUGHT : holds(text, part),
  );
const overNumbers = (work: (values: number[]) => Result): Operation => gathering('number', work);

/** Below, at or above zero as the left is below, equal to or above the right. */
function order(left: Value, right: Value): number {
  if (left === right) return 0;
  if (kindOf(left) === 'number' && Math.abs(Number(left) - Number(right)) < SLACK) return 0;
  return left < right ? -1 : 1;
}

const comparing = (holds: (order: number) => boolean, ...more: Kind[]): Operation =>
  onAlike(['number', 'string', ...more], (left, right) => holds(order(left, right)));

/** `and` and `or`. A left side that is `decisive` settles it, even if the right has no value. */
const connecting = (decisive: boolean): Operation => ({
  least: 2,
  most: 2,
  apply: (given, name) =>
    given[0] === decisive
      ? decisive
      : (firstFault(given, name, () => 'boolean') ?? given[1] === true),
});

const choosing: Operation = {
  least: 3,
  most: 3,
  apply(given, name) {
    const [condition, ifTrue, ifFalse] = given as [Result, Result, Result];
    return faultIn(condition, name, 'boolean') ?? (condition ? ifTrue : ifFalse);
  },
};

/** A half goes away from zero, as people round. */
function round(x: number, places = 0): Result {
  if (!Number.isInteger(places) || Math.abs(places) > 9)
    return phrase('formula.bad-places', '“round” needs a whole number of places from -9 to 9');
  const factor = 10 ** places;
  return (Math.sign(x) * Math.round(Math.abs(x) * factor + SLACK)) / factor;
}

const floor = (x: number): number => Math.floor(x + SLACK);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b));
const greatest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));

function remainder(a: number, b: number): Result {
  if (b === 0) return BY_ZERO;
  const rest = a - b * floor(a / b);
  return Math.abs(rest) < SLACK ? 0 : rest;
}

function tangent(degrees: number): number {
  return Math.abs(degrees % 180) === 90 ? Number.NaN : Math.tan(degrees * DEGREE);
}

/** A text that is too short is a fault and not a shorter part, which might pass for the one that was meant. */
function substring(text: string, first: number, count?: number): Result {
  const characters = [...text];
  const length = count ?? characters.length - first + 1;
  const isWhole = Number.isInteger(first) && Number.isInteger(length);
  if (isWhole && first >= 1 && length >= 0 && first + length - 1 <= characters.length)
    return characters.slice(first - 1, first - 1 + length).join('');
  return phrase(
    'formula.beyond-text',
    '“substring” asks for what a text of {length} characters does not have',
    {
      length: characters.length,
    },
  );
}

function numberFrom(value: Value): Result {
  if (typeof value !== 'string' || DECIMAL.test(value.trim())) return Number(value);
  return phrase('formula.no-numeral', 'The text “{text}” is no number', {
    text: value.slice(0, 40),
  });
}

/** A fraction loses the noise in its last binary places. A whole number keeps every digit. */
function textFrom(value: Value): string {
  const isFraction = typeof value === 'number' && !Number.isInteger(value);
  return String(isFraction ? Number(value.toPrecision(12)) : value);
}

const equal = comparing((order) => order === 0, 'boolean');
const not = taking(['boolean'], (truth: boolean) => !truth);

/** From the loosest to the tightest. Those of one level are applied from left to right. */
export const BINARY_LEVELS: Record<string, Operation>[] = [
  { or: connecting(true), '||': connecting(true) },
  { and: connecting(false), '&&': connecting(false) },
  { '==': equal, '=': equal, '!=': comparing((order) => order !== 0, 'boolean') },
  {
    '<': comparing((order) => order < 0),
    '<=': comparing((order) => order <= 0),
    '>': comparing((order) => order > 0),
    '>=': comparing((order) => order >= 0),
  },
  {
    // Two texts are joined.
    '+': onAlike(['number', 'string'], (a: number, b: number) => a + b),
    '-': ofNumbers((a, b) => a - b),
  },
  {
    '*': ofNumbers((a, b) => a * b),
    '/': ofNumbers((a, b) => (b === 0 ? BY_ZERO : a / b)),
    '%': ofNumbers(remainder),
  },
];

export const UNARY: Record<string, Operation> = {
  '-': ofNumber((x) => -x),
  '+': ofNumber((x) => x),
  '!': not,
};

export const FUNCTIONS = {
  abs: ofNumber(Math.abs),
  sqrt: ofNumber(Math.sqrt),
  pow: ofNumbers((base, exponent) => base ** exponent),
  hypot: ofNumbers(Math.hypot),
  round: taking(['number', 'number'], round, 1),
  floor: ofNumber(floor),
  ceil: ofNumber((x) => -floor(-x)),
  sin: ofNumber((degrees) => Math.sin(degrees * DEGREE)),
  cos: ofNumber((degrees) => Math.cos(degrees * DEGREE)),
  tan: ofNumber(tangent),
  asin: ofNumber((x) => Math.asin(x) / DEGREE),
  acos: ofNumber((x) => Math.acos(x) / DEGREE),
  atan: ofNumber((x) => Math.atan(x) / DEGREE),
  atan2: ofNumbers((y, x) => Math.atan2(y, x) / DEGREE),
  min: overNumbers(least),
  max: overNumbers(greatest),
  sum: overNumbers(sum),
  mean: overNumbers((values) => sum(values) / values.length),
  range: overNumbers((values) => greatest(values) - least(values)),
  count: gathering(
    undefined,
    (values: Value[]) => values.filter((value) => value !== false).length,
  ),
  all: gathering('boolean', (truths) => truths.every(Boolean)),
  any: gathering('boolean', (truths) => truths.some(Boolean)),
  if: choosing,
  not,
  between: taking(
    ['number', 'number', 'number'],
    (x: number, low: number, high: number) => order(x, low) >= 0 && order(x, high) <= 0,
  ),
  length: ofText((text) => [...text].length),
  contains: searching((text, part) => text.includes(part)),
  starts_with: searching((text, start) => text.startsWith(start)),
  ends_with: searching((text, end) => text.endsWith(end)),
  substring: taking(['string', 'number', 'number'], substring, 1),
  upper: ofText((text) => text.toUpperCase()),
  trim: ofText((text) => text.trim()),
  number: taking([undefined], numberFrom),
  text: taking([undefined], textFrom),
} satisfies Record<string, Operation>;

export type FunctionName = keyof typeof FUNCTIONS;
