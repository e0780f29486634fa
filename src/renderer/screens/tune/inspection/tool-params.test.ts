import { expect, test } from 'vitest';
import { z } from 'zod';
import { areaShapes } from '../../../../shared/areas.ts';
import { Repeat } from '../../../../shared/repeats.ts';
import { areaParamsOf, inputParamsOf, keysWithOwnControls } from './tool-params.ts';

const schemaOf = (shape) => z.toJSONSchema(z.strictObject(shape), { io: 'input' });
const input = (...accepts) => z.string().meta({ accepts });

test('an input is found whether it is required, may be null or is a list', () => {
  const schema = schemaOf({
    axis: input('line'),
    other_bore: input('circle', 'point')
      .nullable()
      .default(null)
      .meta({ when: { mode: ['two'] } }),
    corners: z.array(input('point')).min(3).max(8).meta({ title: 'Its corners' }),
    note: z.string(),
  });
  expect(inputParamsOf(schema)).toMatchObject([
    { key: 'axis', accepts: ['line'], isList: false, needed: 1 },
    { title: 'Other bore', accepts: ['point', 'circle'], needed: 0, when: { mode: ['two'] } },
    { title: 'Its corners', accepts: ['point'], isList: true, needed: 3, most: 8 },
  ]);
});

test('any param that is a region or a list of regions is drawn on the image', () => {
  const { rectangle, circle, line } = areaShapes;
  const schema = schemaOf({
    white: z.discriminatedUnion('shape', [circle, rectangle]).nullable().default(null),
    seams: z.array(line).default([]),
    offset: z.object({ x: z.number(), y: z.number() }),
  });
  expect(areaParamsOf(schema)).toMatchObject([
    { key: 'white', shapes: ['circle', 'rectangle'], isList: false },
    { key: 'seams', shapes: ['line'], isList: true },
  ]);
});

test("a tool's own param stays a field though it has the name of a shared one", () => {
  const shared = { repeat: Repeat.nullable(), follows: z.union([z.boolean(), z.string()]) };
  expect(keysWithOwnControls(schemaOf(shared))).toEqual(['region', 'repeat', 'follows']);
  const own = { repeat: z.int(), follows: z.boolean(), exclude: z.string() };
  expect(keysWithOwnControls(schemaOf(own))).toEqual(['region']);
});
