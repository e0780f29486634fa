import { expect, test } from 'vitest';
import { z } from 'zod';
import { StationError } from '../../shared/errors.ts';
import { fieldsOf } from './fields.ts';
import { changesFor, isChanged, paramsFrom, problemsByField, revertOf } from './values.ts';

const Params = z.strictObject({
  gain: z.number().default(1),
  region: z.object({ x: z.int(), y: z.int() }).default({ x: 3, y: 4 }),
  names: z.array(z.string()).optional(),
});
const fields = fieldsOf(z.toJSONSchema(Params, { io: 'input' }));
const [gain, x, y] = fields;

test('a default that is written out is no change', () => {
  expect(isChanged(gain, { gain: 1 }, {})).toBe(false);
  expect(isChanged(gain, { gain: { __var: 'g' } }, {})).toBe(true);
});

test('the first edit inside a default object writes the rest of it too', () => {
  expect(changesFor(x, 9, {})).toEqual([
    { path: ['region'], value: { x: 3, y: 4 } },
    { path: ['region', 'x'], value: 9 },
  ]);
  expect(changesFor(x, 9, { region: { x: 0, y: 0 } })).toHaveLength(1);
});

test('a revert restores what was committed, or removes what was not there', () => {
  expect(revertOf(gain, fields, { gain: 5 }, { gain: 2 })).toEqual([{ path: ['gain'], value: 2 }]);
  expect(revertOf(gain, fields, { gain: 5 }, {})).toEqual([{ path: ['gain'] }]);
  expect(revertOf(x, fields, { region: { x: 9, y: 4 } }, {})).toEqual([{ path: ['region'] }]);
});

test('a revert leaves a changed neighbour alone', () => {
  expect(revertOf(x, fields, { region: { x: 9, y: 9 } }, {})).toEqual([
    { path: ['region', 'x'], value: 3 },
  ]);
});

test('values of nested fields make nested params', () => {
  const values = [gain, x, y].map((field, index) => [field, index || undefined]);
  expect(paramsFrom(values)).toEqual({ region: { x: 1, y: 2 } });
});

test('a problem inside a list shows at the field of the list', () => {
  const problems = ['names.2', 'gains'].map((path) => ({ path, message: 'Wrong' }));
  const refusal = new StationError('invalid_params', 'Refused', { fields: problems });
  expect([...problemsByField(refusal, fields)]).toEqual([['names', 'Wrong']]);
});
