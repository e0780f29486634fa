import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StationError } from '../errors.ts';
import { parseFormula } from './formula.ts';
import { FUNCTIONS } from './operations.ts';
import { withNames } from './tokens.ts';

const NAMES = new Map([
  ['bore.diameter', [12.5]],
  ['pocket.area', [100, 0, 300]],
  ['pocket.count', [2, 0, 3]],
  ['clip.x', [1, 2]],
  ['code.text', ['LOT-0042']],
  ['many.x', Array(5000).fill(1)],
  ['many.text', Array(5000).fill('a')],
  ['$long', ['x'.repeat(9000)]],
]);
const resultOf = (text) => parseFormula(text).evaluate((name) => NAMES.get(name) ?? []);

test.for([
  ['1 + 2 * 3 - 4 / 8', 6.5],
  ['10 - 2 - 3', 5],
  ['-(1 + 2) * -2', 6],
  ['.5e1 + 1.', 6],
  ['-30 % 360', 330],
  ['0.3 % 0.1', 0],
  ['0.1 + 0.2 == 0.3', true],
  ['1000.1 - 1000 <= 0.1', true],
  ['4006381333931 == 4006381333932', false],
  ['true or true and false', true],
  ['(true)and(1 = 2)or not(1 > 2)', true],
  ['!true || 1 != 1 && true', false],
  ['abs({bore.diameter} - 13)', 0.5],
  ['between({bore.diameter}, 12, 12.5)', true],
  ['hypot(3, 4) + sqrt(16) + pow(2, 3)', 17],
  ['round(2.5) - round(-2.5)', 6],
  ['round(1.005, 2)', 1.01],
  ['floor(0.3 / 0.1) + ceil(1.2)', 5],
  ['sin(30) == 0.5 and cos(60) == 0.5 and tan(45) == 1', true],
  ['asin(1) + acos(0) + atan(1) + atan2(1, -1)', 360],
  ['round(pi, 2)', 3.14],
  ['sum({pocket.area}, 5) + min({pocket.area}) + max({pocket.area})', 705],
  ['mean({clip.x}) + range({pocket.area})', 301.5],
  ['count({pocket.area})', 3],
  ['count({pocket.area} > 50)', 2],
  ['any({pocket.area} == 0) and not(all({pocket.area} == 0))', true],
  ['sum(if({pocket.count} > 0, {pocket.area} / {pocket.count}, 0))', 150],
  ['false and 1 / 0 > 1', false],
  ['length({code.text}) + number(substring({code.text}, 5))', 50],
  ['substring("a😀c", 2, 1)', '😀'],
  ['starts_with({code.text}, "LOT") and ends_with({code.text}, \'42\')', true],
  ['contains(upper(trim(" lot ")), "O ")', false],
  ['"2026-01-31" < "2026-02-01"', true],
  ['"{a}, (\\"" + text(0.1 + 0.2)', '{a}, ("0.3'],
  ['text(4006381333931)', '4006381333931'],
  ['number(1 < 2)', 1],
])('%s is %s', ([text, value]) => expect(resultOf(text)).toBe(value));

test.for([
  [' ', 'The formula is empty'],
  ['1 / (2 - 2)', 'It divides by zero'],
  ['1 % 0', 'It divides by zero'],
  ['count({pocket.area} / {pocket.count})', 'It divides by zero'],
  ['1 / 0 > 1 or true', 'It divides by zero'],
  ['sqrt(-1) != 1', '“sqrt” gives no finite number'],
  ['tan(-270)', '“tan” gives no finite number'],
  ['1e308 * 10', '“*” gives no finite number'],
  ['1e999 > 1', 'no finite number'],
  ['{code.text} != 42', '“!=” needs a text, but got a number'],
  ['1 < 5 < 3', '“<” needs a number, but got true or false'],
  ['if(1, 2, 3)', '“if” needs true or false, but got a number'],
  ['true and 1', '“and” needs true or false, but got a number'],
  ['number("")', 'is no number'],
  ['number("0x10")', 'is no number'],
  ['substring("abc", 3, 2)', 'a text of 3 characters'],
  ['substring("abc", 0)', 'a text of 3 characters'],
  ['contains({code.text}, "")', 'It looks for an empty text'],
  ['{pocket.area} > 1', 'It gives 3 values'],
  ['sum({pocket.area} + {clip.x})', 'lists of 2 and of 3 values'],
  ['{gone.x}', '“gone.x” has no value'],
  ['{$long} + {$long}', 'over 10000 characters'],
  ['count(contains({$long}, {many.text}))', 'more than 200000 steps'],
  [`sum({many.x}${' + 1'.repeat(50)})`, 'more than 200000 steps'],
  [`1${'+1'.repeat(300)}`, '400 values and operations'],
  [`${'-'.repeat(3999)}1`, '400 values and operations'],
])('fails with its cause: %#', ([text, cause]) => expect(() => resultOf(text)).toThrow(cause));

test.for([
  ['1 +', 4, 'A value is missing'],
  ['true and', 9, 'A value is missing'],
  ['1 + * 2', 5, '“*” does not belong'],
  ['1 + (2 * (3)', 5, '“(” is not closed'],
  ['1 + 2)', 6, '“)” does not belong'],
  ['1 + "a', 5, '“"” is not closed'],
  ['1 + {a.b', 5, '“{” is not closed'],
  ['1,5', 2, 'Write decimals with a point'],
  ['1,', 2, 'A comma'],
  ['max(1 2)', 7, '“2” does not belong'],
  ['max(1,)', 7, '“)” does not belong'],
  ['1 ()', 4, 'A value is missing'],
  ['2 ^ 3', 3, '“^” does not belong'],
  ['1 + abs(1, 2)', 5, 'too many values'],
  ['if(true, 1)', 1, 'needs more values'],
  ['2 * bore', 5, '“bore” is no function'],
  ['constructor(1)', 1, 'is no function'],
  ['__proto__', 1, 'is no function'],
  ['this', 1, 'is no function'],
  ['"a".length', 4, '“.” does not belong'],
  ['"a"["length"]', 4, '“[” does not belong'],
  ['(1)(2)', 4, '“(” does not belong'],
  [`${'('.repeat(33)}1${')'.repeat(33)}`, 33, 'more than 32 deep'],
  ['1'.repeat(4001), 4001, '4000 characters'],
])('names the place of a syntax error: %#', ([text, place, problem]) => {
  expect(() => parseFormula(text)).toThrow(`At character ${place}: `);
  expect(() => parseFormula(text)).toThrow(problem);
});

test('names are listed once and can be put another way, but not those in quotes', () => {
  const text = '{a.x} + length("{b.x}") * {$gap} - {a.x}';
  expect(parseFormula(text).names).toEqual(['a.x', '$gap']);
  expect(withNames(text, (name) => name.toUpperCase())).toBe(
    '{A.X} + length("{b.x}") * {$GAP} - {A.X}',
  );
});

test('arithmetic with only the brackets that it needs gives what its tree gives', () => {
  const OPERATORS = {
    '+': [1, (a, b) => a + b],
    '-': [1, (a, b) => a - b],
    '*': [2, (a, b) => a * b],
    '/': [2, (a, b) => (b === 0 ? Number.NaN : a / b)],
  };
  const within = ({ text, level }, least) => (level < least ? `(${text})` : text);
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 5 },
      fc.integer({ min: -20, max: 20 }).map((value) => ({ text: `${value}`, level: 3, value })),
      tie('term').map((inner) => ({ text: `-${within(inner, 3)}`, level: 3, value: -inner.value })),
      fc
        .tuple(
          tie('term'),
          fc.constantFrom(...Object.keys(OPERATORS)),
          tie('term'),
          fc.constantFrom('', ' ', '\n'),
        )
        .map(([left, sign, right, gap]) => {
          const [level, work] = OPERATORS[sign];
          const text = [within(left, level), sign, within(right, level + 1)].join(gap);
          return { text, level, value: work(left.value, right.value) };
        }),
    ),
  }));
  fc.assert(
    fc.property(term, ({ text, value }) => {
      if (Number.isNaN(value)) expect(() => resultOf(text)).toThrow('divides by zero');
      else expect(resultOf(text)).toBe(value);
    }),
    { numRuns: 500 },
  );
});

test('any text gives a finite value, or an error in words of ours whose place lies in the text', () => {
  const piece = fc.oneof(
    fc.constantFrom(...Object.keys(FUNCTIONS).map((name) => `${name}(`)),
    fc.constantFrom(...'()()(),,+-*/%<>=!&|.?:;[]{}"\'\\ e$_', ' and ', ' or ', 'true', 'toString'),
    fc.constantFrom('0', '1', '2.5', '"a"', '{pocket.area}', '{code.text}', ')'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const { call } = fc.letrec((tie) => ({
    call: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('0', '-1', '2.5', '1e308', '""', '"7"', 'true', '{pocket.area}', '{clip.x}'),
      fc
        .tuple(
          fc.constantFrom(...Object.keys(FUNCTIONS)),
          fc.array(tie('call'), { minLength: 1, maxLength: 3 }),
        )
        .map(([name, values]) => `${name}(${values})`),
    ),
  }));
  const text = fc.oneof(
    call,
    fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join('')),
  );
  fc.assert(
    fc.property(text, (formula) => {
      try {
        const value = resultOf(formula);
        return Number.isFinite(value) || ['string', 'boolean'].includes(typeof value);
      } catch (error) {
        if (!(error instanceof StationError)) throw error;
        const { key, values } = error.phrase;
        return key.startsWith('formula.') && (values.place ?? 0) <= formula.length + 1;
      }
    }),
    { numRuns: 5000 },
  );
});
