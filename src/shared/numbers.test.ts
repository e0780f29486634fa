import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatNumber, parseNumber } from './numbers.ts';

test.each([
  ['12,5', 12.5],
  ['12.5', 12.5],
  [' 20 000 ', 20_000],
  [',5', 0.5],
  ['5.', 5],
  ['0,125', 0.125],
  ['\u22123', -3],
  ['1e3', 1000],
])('%s reads the same in English and German', (text, value) => {
  expect([parseNumber(text, 'en'), parseNumber(text, 'de')]).toEqual([value, value]);
});

test.each(['', '-', 'ten', '1,2,3', '1,000.5', '0x10', 'Infinity', '1e999', '5 ms'])(
  '"%s" is not a number',
  (text) => expect(parseNumber(text, 'en')).toBe('not-a-number'),
);

test('what could be thousands or decimals is refused, not guessed', () => {
  expect([parseNumber('5,000', 'en'), parseNumber('5.000', 'de')]).toEqual([
    'ambiguous',
    'ambiguous',
  ]);
  expect([parseNumber('5.000', 'en'), parseNumber('5,000', 'de')]).toEqual([5, 5]);
});

test('digits are grouped by a space and the decimal mark is the local one', () => {
  expect(formatNumber(12_345.5, 'de')).toBe('12\u202f345,5');
  expect(formatNumber(0.1 + 0.2, 'en')).toBe('0.3');
});

test('a number that is shown reads back as itself', () => {
  const locales = fc.constantFrom('en', 'de', 'es', 'sv');
  fc.assert(
    fc.property(fc.integer(), fc.nat(6), locales, (digits, places, locale) => {
      const value = digits / 10 ** places;
      expect(parseNumber(formatNumber(value, locale), locale)).toBe(value);
    }),
  );
});
