import fc from 'fast-check';
import { distance } from 'fastest-levenshtein';
import { expect, test } from 'vitest';
import { Text } from '../definition.ts';
import { differencesOf } from './differences.ts';
import { verify } from './verify.ts';

const box = (x, y) => [
  { x, y },
  { x: x + 10, y },
  { x: x + 10, y: y + 20 },
  { x, y: y + 20 },
];
const readingOf = (print) =>
  print
    .split('\n')
    .map((line, row) =>
      [...line].map((text, at) => ({ text, confidence: 99, corners: box(10 * at, 30 * row) })),
    );

function verified(print, params, { sentText, code, time = '2026-12-24T12:00' } = {}) {
  const part = { time: new Date(time).getTime(), sentText };
  const inputs = code === undefined ? {} : { 'code.text': [code] };
  const found = verify(readingOf(print), { params: Text.parse(params), part, inputs });
  return { ...found, reason: (found.lack ?? found.mismatch?.failure)?.text };
}

test.for([
  ['LOT 4811', 'Character 5 of "LOT 4811" is "8", not "7"', ['8'], []],
  [
    'LOT 411',
    '"7" is missing at character 5 of "LOT 411"',
    [],
    [{ x: 50, y: 10, label: '7', labelBeyond: { x: 50, y: 20 } }],
  ],
  ['OT 4711', '"L" is missing at character 1 of "OT 4711"', [], [{ x: 0, y: 10, label: 'L' }]],
  ['LOT\n47X11', '"X" at character 6 of "LOT 47X11" is not expected', ['X'], []],
  ['L0T 47', 'Character 2 of "L0T 47" is "0", not "O", and more differs', ['0'], [{ label: '11' }]],
])('%j is refused, and the character is shown', ([print, reason, refused, gaps]) => {
  const found = verified(print, { expect: 'LOT 4711' });
  expect(found).toMatchObject({ reason, gaps });
  expect([...found.refused].map(({ text }) => text)).toEqual(refused);
});

test('spaces count only when asked', () => {
  const passes = (print, spaces_count) =>
    !verified(print, { expect: ' A  12 ', spaces_count }).reason;
  const prints = ['A 12', 'A\n12', 'A12', 'A 1 2'];
  expect(prints.map((print) => passes(print, false))).toEqual([true, true, true, true]);
  expect(prints.map((print) => passes(print, true))).toEqual([true, true, false, false]);
});

test('a date, a sent text and a read code stand within fixed text', () => {
  const params = { expect: '{input} L{sent} EXP {date}', input: 'code.text', date_days: 180 };
  expect(
    verified('A1 L$&{date} EXP 22/06/2027', params, { code: 'A1', sentText: '$&{date}' }),
  ).toMatchObject({
    reason: undefined,
    expected: 'A1 L$&{date} EXP 22/06/2027',
  });
});

test('the date of the day before passes only within the grace period', () => {
  const reasonAt = (time) => verified('24/12/2026', { expect: '{date}' }, { time }).reason;
  expect(reasonAt('2026-12-25T00:05')).toBeUndefined();
  expect(reasonAt('2026-12-25T00:15')).toContain('is "4", not "5"');
});

test('whatever is empty fails the part, and only a tool without `expect` just reads', () => {
  expect(verified('LOT', {}).reason).toBeUndefined();
  for (const empty of ['', ' '])
    expect(verified('LOT', { expect: empty }).reason).toBe('The expected text is empty');
  for (const empty of [undefined, '', ' ']) {
    expect(verified('LOT', { expect: 'LOT {sent}' }, { sentText: empty }).reason).toContain(
      'No text was sent',
    );
    expect(
      verified('LOT', { expect: 'LOT {input}', input: 'code.text' }, { code: empty }).reason,
    ).toContain('No other tool');
  }
});

test('an input or a shelf life that nothing is compared with fails the part', () => {
  expect(verified('B2', { input: 'code.text' }, { code: 'A1' }).reason).toContain('{input}');
  for (const params of [{ date_days: 180 }, { date_months: 6 }])
    expect(verified('01/01/2000', params).reason).toContain('{date}');
});

test('a new line may be written as in a mask, but not in a sent text', () => {
  expect(verified('A\n12', { expect: 'A\\n12', spaces_count: true }).reason).toBeUndefined();
  expect(verified('A\n12', { expect: '{sent}' }, { sentText: 'A\\n12' }).reason).toBeDefined();
});

test('the differences are the fewest that turn the reading into the expected text', () => {
  const characters = fc.array(fc.constantFrom(...'01A/'), { maxLength: 14 });
  fc.assert(
    fc.property(characters, characters, (read, expected) => {
      const differences = differencesOf(read, expected);
      const mended = [...read];
      for (const { kind, at, expected: right = '' } of differences.toReversed())
        mended.splice(at, kind === 'missing' ? 0 : 1, ...right);
      expect(mended).toEqual(expected);
      expect(differences).toHaveLength(distance(read.join(''), expected.join('')));
    }),
    { numRuns: 500 },
  );
});
