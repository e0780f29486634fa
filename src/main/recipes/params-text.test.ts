import fc from 'fast-check';
import { expect, test } from 'vitest';
import { valueAt } from '../../shared/json.ts';
import { applyChanges } from './params-text.ts';

test('numbers that an edit does not touch keep their spelling', () => {
  const params = '{"features":[["ExposureTime",8000.0],["Width",1280]],"big":18446744073709551615}';
  expect(applyChanges(params, [{ path: ['features', 1, 1], value: 640 }])).toBe(
    params.replace('1280', '640'),
  );
});

test.each([
  ['{}', { path: ['a', 'b'], value: null }, '{"a":{"b":null}}'],
  ['{"a":1,"b":2}', { path: ['a'] }, '{"b":2}'],
  ['{}', { path: ['a', 'b'] }, '{}'],
  ['[1,2,3]', { path: [2] }, '[1,2]'],
  ['[1]', { path: [1], value: 2 }, '[1,2]'],
  ['{"a":1}', { path: [], value: { b: 2 } }, '{"b":2}'],
  ['{}', { path: ['__proto__', 'x'], value: 1 }, '{"__proto__":{"x":1}}'],
])('%s with %j becomes %s', (params, change, expected) => {
  expect(applyChanges(params, [change])).toBe(expected);
});

test.each([
  ['{"a":1}', ['a', 'b']],
  ['{"a":[]}', ['a', 3]],
  ['{"a":[]}', ['a', 'length']],
])('%s has no place at %j', (params, path) => {
  expect(() => applyChanges(params, [{ path, value: 1 }])).toThrow('no place in the params');
});

test('a field that was set reads back, and its neighbours stay', () => {
  const json = fc.jsonValue().map((value) => JSON.parse(JSON.stringify(value)));
  fc.assert(
    fc.property(json, json, fc.array(fc.string(), { maxLength: 3 }), (other, value, below) => {
      const path = ['edited', ...below];
      const result = JSON.parse(applyChanges(JSON.stringify({ other }), [{ path, value }]));
      expect([result.other, valueAt(result, path)]).toEqual([other, value]);
    }),
  );
});
