import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { fieldsOf, groupsOf, withFeature } from './fields.ts';

const fieldsOfShape = (shape) => fieldsOf(z.toJSONSchema(z.strictObject(shape), { io: 'input' }));
const fieldOf = (schema) => fieldsOfShape({ some_field: schema })[0];

test('hints shape a field', () => {
  const hints = { title: 'Exposure', unit: 'µs', group: 'Image', feature: 'ExposureTime' };
  const schema = z.number().min(20).max(900).default(50);
  expect(fieldOf(schema.meta({ ...hints, control: 'log-slider' }))).toMatchObject({
    ...hints,
    default: 50,
    required: false,
    control: { kind: 'number', slider: 'log', range: { min: 20, max: 900 } },
  });
});

test('a field without hints is titled after its key and required', () => {
  expect(fieldOf(z.url())).toMatchObject({ title: 'Some field', required: true });
});

test.each([
  ['switch', z.boolean()],
  ['text', z.string().nullable()],
  ['folder', z.string().meta({ control: 'folder' })],
  ['number', z.number().min(1).nullable()],
  ['choice', z.union([z.literal(1), z.literal(2)])],
  ['json', z.array(z.string())],
  ['json', z.record(z.string(), z.number())],
  ['json', z.union([z.string(), z.number()])],
  ['json', z.json()],
])('control %# is of kind %s', (kind, schema) => {
  expect(fieldOf(schema).control.kind).toBe(kind);
});

test('an integer shows only its real limits, on its step', () => {
  expect(fieldOf(z.int().positive()).control.range).toEqual({ min: 1, step: 1 });
  expect(fieldOf(z.int().min(3).lt(32).multipleOf(8)).control.range).toEqual({
    min: 8,
    max: 24,
    step: 8,
  });
});

test('a nested object becomes a group, and groups keep the order of their first field', () => {
  const fields = fieldsOfShape({
    a: z.number().meta({ group: 'First' }),
    region: z.object({ x: z.int(), y: z.int() }).default({ x: 1, y: 2 }),
    b: z.number().meta({ group: 'First' }),
  });
  expect(groupsOf(fields).map(([group, own]) => [group, own.map(({ key }) => key)])).toEqual([
    ['First', ['a', 'b']],
    ['Region', ['region.x', 'region.y']],
  ]);
  expect(fields[2]).toMatchObject({ default: 2, required: false });
});

test('a schema that refers to itself ends in JSON, and so does an unknown one', () => {
  const chain = { type: 'object', properties: { next: { $ref: '#' } } };
  expect(fieldsOf(chain)).toMatchObject([{ control: { kind: 'json' } }]);
  expect(fieldsOf({})).toMatchObject([{ path: [], control: { kind: 'json' } }]);
});

test("the camera's limits, choices and lock replace the schema's", () => {
  const width = withFeature(fieldOf(z.int().min(0).max(99)), { min: 8, step: 4, locked: 'Busy' });
  expect(width).toMatchObject({ locked: 'Busy', control: { range: { min: 8, max: 99, step: 4 } } });
  const mode = fieldOf(z.enum(['a', 'b']).meta({ labels: { b: 'Bee' } }));
  expect(withFeature(mode, { choices: ['b', 'c'] }).control.choices).toEqual([
    { value: 'b', label: 'Bee' },
    { value: 'c', label: 'c' },
  ]);
});

test('every property gets a field, however odd its schema', () => {
  const keywords = fc.constantFrom('type', 'enum', 'anyOf', '$ref', 'default', 'labels', 'minimum');
  const odd = fc.dictionary(keywords, fc.oneof(fc.jsonValue(), fc.constant('integer')));
  fc.assert(
    fc.property(odd, (schema) => {
      expect(fieldsOf({ properties: { only: schema } })).toMatchObject([{ key: 'only' }]);
    }),
  );
});
