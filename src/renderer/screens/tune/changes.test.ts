import { expect, test } from 'vitest';
import { changesInRecipe } from './changes.ts';

const number = (usual) => ({ type: 'number', default: usual });
const tool = { type: 'object', properties: { type: { const: 'caliper' }, contrast: number(15) } };
const tools = { type: 'object', additionalProperties: { oneOf: [tool] } };
const types = [{ type: 'inspection', schema: { type: 'object', properties: { tools } } }];

const inspection = (order, more = {}) => {
  const entries = [...order].map((id, position) => [id, { type: 'caliper', position, ...more }]);
  return { id: 'i', type: 'inspection', params: { tools: Object.fromEntries(entries) } };
};
const count = (committedDevices, devices) => changesInRecipe({ committedDevices, devices }, types);

test('a tool that comes, goes or moves is one change, whatever becomes of the positions', () => {
  for (const order of ['acd', 'abecd', 'bcda'])
    expect(count([inspection('abcd')], [inspection(order)]), order).toBe(1);
});

test('a default that is spelled out is no change, and a new order of the devices is one', () => {
  expect(count([inspection('ab')], [inspection('ab', { contrast: 15 })])).toBe(0);
  expect(count([inspection('ab')], [inspection('ab', { contrast: 16 })])).toBe(2);
  const devices = [inspection('a'), { ...inspection('a'), id: 'j' }];
  expect(count(devices, devices.toReversed())).toBe(1);
});
