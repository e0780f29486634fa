import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { caliper } from '../../extensions/tools/caliper/definition.ts';
import { paramsSchema } from '../../inspection/params.ts';
import { compareRecipes } from './differences.ts';

const locate = { type: 'locate', title: 'Locate', params: z.object({}), measurements: {} };
const inspection = {
  type: 'inspection',
  title: 'Inspection',
  params: paramsSchema([locate, caliper]),
};
const door = { type: 'door', params: z.object({ key: z.string().meta({ secret: true }) }) };
const types = new Map([inspection, door].map((type) => [type.type, type]));

const stored = ({ devices, ...heading }) => ({
  ...heading,
  devices: devices.map((device) => ({ ...device, params: JSON.stringify(device.params) })),
});
const compare = (before, after) => compareRecipes(stored(before), stored(after), types);
const recipe = (params, files = {}, type = 'inspection') => ({
  title: 'Gear',
  number: 1,
  tags: [],
  devices: [{ id: 'd', type, name: 'Check', params, files }],
});
const rows = (before, after) =>
  compare(before, after).map((one) =>
    one.summary
      ? one.summary.text
      : `${one.label.text}: ${one.oldLabel?.text ?? one.old} → ${one.newLabel?.text ?? one.new}`,
  );

const region = { shape: 'circle', x: 10, y: 20, radius: 5 };
const bore = (number, more = {}) => ({
  type: 'caliper',
  name: `Bore ${number}`,
  position: number,
  region,
  ...more,
});
const bores = { b1: bore(1), b2: bore(2), b3: bore(3) };

test('a tool that comes or goes is one difference, and moves no other', () => {
  const all = recipe({ tools: bores }, { 'b2.taught': 'a'.repeat(64) });
  const fewer = recipe({ tools: { b1: bores.b1, b3: bore(3, { position: 2 }) } });
  expect(rows(all, fewer)).toEqual(['Bore 2 removed', 'Bore 2 › Taught image removed']);
  expect(rows(fewer, all)).toEqual(['Bore 2 added', 'Bore 2 › Taught image added']);
  const [removed] = compare(all, fewer);
  expect(removed).toMatchObject({
    kind: 'param',
    field: 'tools.b2',
    old: bores.b2,
    new: undefined,
  });
  expect(removed.oldLabel.text).toBe(
    'Caliper; Region › Shape: Circle; Region › X: 10; Region › Y: 20; Region › Radius: 5',
  );
});

test('only the tool that was moved is said to have moved', () => {
  const tools = {
    b1: bore(1, { position: 2 }),
    b2: bore(2, { position: 0 }),
    b3: bore(3, { position: 1 }),
  };
  expect(rows(recipe({ tools: bores }), recipe({ tools }))).toEqual(['Bore 1 moved']);
});

test('fields and values go by their titles', () => {
  const b1 = bore(1, {
    region: { ...region, x: 11 },
    edge: 'first',
    contrast: 15,
    limits: { diameter: { max: 99 } },
  });
  const before = recipe({ tools: bores, outputs: ['b1.diameter', 'b2.x'] });
  const after = recipe({ tools: { ...bores, b1 }, outputs: ['-.-', 'b2.x'], camera: 'd' });
  expect(rows(before, after)).toEqual([
    'Bore 1 › Region › X: 10 → 11',
    'Bore 1 › Edge to take: Strongest → First',
    'Bore 1 › Diameter, at most: null → 99',
    'Measurements for the PLC: 1: Bore 1 › Diameter; 2: Bore 2 › Centre X → 1: free; 2: Bore 2 › Centre X',
    'Camera:  → Check',
  ]);
});

test('a secret is seen to differ, and is not shown even where the type changes', () => {
  const [one, other] = ['first', 'second'].map((key) => recipe({ key }, {}, 'door'));
  expect(rows(one, other)).toEqual(['Key: *** → ***']);
  expect(JSON.stringify(compare(one, recipe({})))).not.toContain('first');
});

const some = (values) => fc.constantFrom(...values);
const optional = (fields) => fc.record(fields, { requiredKeys: [] });
const limit = some([null, 1, 2]);
const anyTool = fc.oneof(
  { weight: 1, arbitrary: fc.record({ type: some(['locate']), position: fc.nat(3) }) },
  {
    weight: 4,
    arbitrary: optional({
      position: fc.nat(3),
      enabled: fc.boolean(),
      contrast: some([15, 20]),
      region: some([
        null,
        region,
        { ...region, inner_radius: 2 },
        { shape: 'line', x: 10, y: 1, to_x: 2, to_y: 3 },
      ]),
      limits: optional({ diameter: optional({ min: some([null, 0]), max: limit }) }),
    }).map((fields) => ({ type: 'caliper', ...fields })),
  },
);
const anyTools = fc
  .uniqueArray(fc.tuple(some(['a', 'b', 'c', 'd']), anyTool, some(['', '!'])), {
    selector: ([id]) => id,
  })
  .map((list) =>
    Object.fromEntries(list.map(([id, tool, mark]) => [id, { ...tool, name: id + mark }])),
  );
const anyDevice = fc
  .record({
    id: some(['p', 'q', 'r']),
    mark: some(['', '!']),
    params: optional({
      tools: anyTools,
      trigger: some(['command', 'at-rest']),
      outputs: fc.subarray(['a.x', '-.-', 'b.width']),
      scale: some([null, { from: { x: 0, y: 0 }, to: { x: 9, y: 0 }, mm: 3 }]),
    }),
    files: fc.dictionary(some(['a.taught', 'plan.txt']), some(['1', '2'])),
  })
  .map(({ mark, ...device }) => ({ ...device, type: 'inspection', name: device.id + mark }));
const anyRecipe = fc.record({
  title: some(['Gear', 'Flange']),
  number: limit,
  tags: fc.subarray(['x', 'y']),
  devices: fc.uniqueArray(anyDevice, { selector: ({ id }) => id }),
});

/** What a recipe does: defaults are filled in, and the tools are a list in the order that they run. */
function meaningOf({ devices, ...heading }) {
  const meaning = ({ type, name, params, files }) => {
    const { tools, ...settings } = inspection.params.parse(params);
    const list = Object.entries(tools).sort(([, a], [, b]) => a.position - b.position);
    return {
      type,
      name,
      files,
      settings,
      tools: list.map(([id, tool]) => [id, { ...tool, position: 0 }]),
    };
  };
  return { ...heading, devices: devices.map(meaning) };
}

function put(root, path, value) {
  let parent = root;
  for (const key of path.slice(0, -1)) {
    parent[key] ??= {};
    parent = parent[key];
  }
  if (value === undefined) delete parent[path.at(-1)];
  else parent[path.at(-1)] = JSON.parse(JSON.stringify(value));
}

function applyToDevice(device, differences) {
  const tools = Object.entries(device.params.tools ?? {});
  const isOfTool = ({ path, summary }) => summary && path?.[0] === 'tools';
  const placed = differences.filter(isOfTool);
  const order = tools
    .sort(([, a], [, b]) => (a.position ?? 0) - (b.position ?? 0))
    .map(([id]) => id)
    .filter((id) => !placed.some(({ path }) => path[1] === id));
  for (const { place, path } of placed) if (place !== undefined) order.splice(place, 0, path[1]);
  for (const { kind, field, path, new: value } of differences) {
    if (kind === 'file') put(device.files, [field], value);
    if (kind === 'param') put(device.params, path, value);
  }
  for (const [position, id] of order.entries()) device.params.tools[id].position = position;
}

/** Knows nothing of the other recipe but the differences. */
function applied(before, differences) {
  const result = JSON.parse(JSON.stringify(before));
  const of = (...kinds) => differences.filter(({ kind }) => kinds.includes(kind));
  const called = (name) => result.devices.find((device) => device.name === name);
  for (const { kind, new: value } of of('title', 'number', 'tags')) result[kind] = value;
  const gone = of('device')
    .filter(({ change }) => change === 'removed')
    .map(({ device }) => called(device));
  result.devices = result.devices.filter((device) => !gone.includes(device));
  const renamed = of('name').map(({ old, new: name }) => [called(old), name]);
  for (const [device, name] of renamed) device.name = name;
  for (const { new: names } of of('order')) result.devices = names.map(called);
  for (const { device: name, new: type, place } of of('device'))
    if (type) result.devices.splice(place, 0, { type, name, params: {}, files: {} });
  for (const device of result.devices)
    applyToDevice(
      device,
      differences.filter((one) => one.device === device.name),
    );
  return result;
}

test("applying a comparison's differences to one recipe gives the other", () => {
  const property = fc.property(anyRecipe, anyRecipe, (before, after) => {
    const differences = compare(before, after);
    expect(meaningOf(applied(before, differences))).toEqual(meaningOf(after));
    for (const { old, new: now, change } of differences)
      if (change !== 'moved') expect(old).not.toEqual(now);
    expect(compare(after, after)).toEqual([]);
  });
  fc.assert(property, { seed: 16, numRuns: 100 });
});
