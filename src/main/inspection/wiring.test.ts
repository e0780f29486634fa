import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toImage } from '../../shared/plane.ts';
import { definitions } from '../extensions/tools/definitions.ts';
import { functions } from '../extensions/tools/functions.ts';
import { inputParam, regionParam, z } from '../sdk.ts';
import { moved } from '../sdk-worker.ts';
import { judge } from './judge.ts';
import { outputsOf } from './measure.ts';
import { paramsSchema } from './params.ts';
import { loadProgram } from './program.ts';
import { ToolRunner } from './run.ts';

const length = (title) => ({ title, unit: 'length' });
const kinds = [
  ...definitions,
  {
    type: 'finder',
    title: 'Finder',
    locates: true,
    params: z.object({ parts: z.array(z.array(z.number())) }),
    measurements: { count: { title: 'Count' }, x: length('X'), y: length('Y') },
  },
  {
    type: 'searcher',
    title: 'Searcher',
    locates: true,
    params: z.object({ search: regionParam('circle') }),
    measurements: {},
  },
  {
    type: 'probe',
    title: 'Probe',
    params: z.object({
      region: regionParam('circle'),
      emptyAt: z.array(z.number()).default([]),
      failsAt: z.array(z.number()).default([]),
      takesMs: z.number().default(0),
      returns: z.any().optional(),
    }),
    measurements: {
      count: { title: 'Count', min: 1 },
      x: length('X'),
      y: length('Y'),
      size: { title: 'Size', unit: 'area' },
    },
    outputs: { middle: { title: 'Middle', kind: 'point' } },
  },
  {
    type: 'adder',
    title: 'Adder',
    derives: true,
    params: z.object({ terms: z.array(inputParam('number')) }),
    measurements: { sum: { title: 'Sum' } },
  },
];

const scripted = {
  /** Finds parts at these shifts from where it looks. */
  finder: ({ params: { parts }, pose: given }) => ({
    measurements: { count: parts.length },
    ...(parts.length === 0 && { failure: 'Not there' }),
    instances: parts.map(([x, y]) => {
      const place = moved({ x, y }, given);
      return { measurements: place, pose: { ...place, angle: 0 } };
    }),
  }),
  searcher: ({ pose }) => ({ measurements: {}, pose }),
  /** Says where its region lies, and finds nothing or fails at certain x. */
  probe({ params: { region, emptyAt, failsAt, takesMs, returns }, pose }) {
    const middle = moved(region, pose);
    if (failsAt.includes(middle.x)) return { measurements: {}, failure: 'It is blind' };
    if (emptyAt.includes(middle.x)) return { measurements: { count: 0 } };
    const figures = { middle: { kind: 'point', ...middle } };
    return { measurements: { count: 1, size: 100, ...middle }, figures, ms: takesMs, ...returns };
  },
  adder: ({ params, inputs }) => ({
    measurements: { sum: params.terms.flatMap((term) => inputs[term]).reduce((a, b) => a + b) },
  }),
};

const run = async (_job, input) => (scripted[input.type] ?? functions[input.type].run)(input);
const runner = new ToolRunner({ threads: () => ({ run }) });
const image = { width: 640, height: 480, format: 'Mono8', data: new Uint8Array(0) };

async function judged(tools, { calibrationFor, ...settings } = {}) {
  const entries = Object.entries(tools).map(([id, tool], position) => [id, { ...tool, position }]);
  const params = paramsSchema(kinds).parse({ ...settings, tools: Object.fromEntries(entries) });
  const program = await loadProgram(kinds, params, async () => undefined);
  const outcome = await judge(runner, { ...program, calibrationFor }, image);
  const tool = (id) => outcome.tools.find((other) => other.id === id);
  const each = (id, name) => tool(id).places.map(({ values }) => values[name]);
  return { ...outcome, tool, each, outputs: (...chosen) => outputsOf(outcome, chosen) };
}

const packs = (...parts) => ({ type: 'finder', name: 'Pack', parts });
const probe = (name, x, y, more) => ({
  type: 'probe',
  name,
  region: { shape: 'circle', x, y, radius: 3 },
  ...more,
});
const row = (columns, x = 10) => ({
  repeat: { pattern: 'grid', columns, rows: 1, across: { x, y: 0 }, down: { x: 0, y: 0 } },
});
const distance = (first, second, more) => ({
  type: 'geometry',
  name: 'Gap',
  first,
  second,
  ...more,
});

describe('places', () => {
  test('a repeated tool runs at each place of each part, and the reason names both', async () => {
    const pocket = probe('Pocket', 0, 0, { ...row(3), emptyAt: [110] });
    const outcome = await judged({ pack: packs([0, 0], [100, 0]), pocket });
    expect(outcome).toMatchObject({
      cause: 'limit',
      reason: 'Pack 2, Pocket 2 is empty',
      fault: 'Pocket is empty',
    });
    expect(outcome.each('pocket', 'x')).toEqual([0, 10, 20, 100, undefined, 120]);
    expect(outcome.tool('pocket').places[4]).toMatchObject({ at: [2, 2], pass: false });
    expect(outcome.shapes.filter(({ failed }) => failed)).toMatchObject([{ x: 110, label: '2' }]);
    expect(outcome.outputs('pocket#6.x', 'pocket#5.x', 'pocket#7.x', 'pack#2.x')).toEqual([
      120,
      null,
      null,
      100,
    ]);
  });

  test('a part is rejected whichever of its places fails, and passes if none does', async () => {
    const property = fc.asyncProperty(fc.subarray([0, 10, 20, 30, 40]), async (emptyAt) => {
      const { pass, reason } = await judged({ p: probe('Pocket', 0, 0, { ...row(5), emptyAt }) });
      const more = emptyAt.length > 1 ? ` (and ${emptyAt.length - 1} more)` : '';
      expect(pass).toBe(emptyAt.length === 0);
      expect(reason).toBe(pass ? null : `Pocket ${emptyAt[0] / 10 + 1} is empty${more}`);
    });
    await fc.assert(property, { seed: 18, numRuns: 20 });
  });

  test('own words stand for what the tool saw, but not for its being unable to look', async () => {
    const reasonOf = async (more) =>
      (await judged({ p: probe('Seal', 0, 0, { ...row(2), own_reason: 'is torn', ...more }) }))
        .reason;
    expect(await reasonOf({ limits: { x: { max: 5 } } })).toBe('Seal 2 is torn');
    expect(await reasonOf({ failsAt: [10] })).toBe('Seal 2: It is blind');
  });

  test("a locate's limits hold for each part, and its count for all", async () => {
    const reasonOf = async (limits) =>
      (await judged({ pack: { ...packs([0, 0], [9, 0]), limits } })).reason;
    expect(await reasonOf({ x: { max: 5 } })).toBe('Pack 2 x 9 px, limit 5');
    expect(await reasonOf({ count: { min: 3 } })).toBe('Pack count 2, limit 3');
  });

  test('a tool follows the last locate, the one that it names, or none', async () => {
    const outcome = await judged({
      pack: packs([100, 0], [200, 0]),
      cap: { ...packs([5, 0]), name: 'Cap' },
      last: probe('Last', 0, 0),
      named: probe('Named', 0, 0, { follows: 'pack' }),
      none: probe('None', 1, 0, { follows: false }),
    });
    expect(outcome.each('last', 'x')).toEqual([105, 205]);
    expect(outcome.each('named', 'x')).toEqual([100, 200]);
    expect(outcome.outputs('none.x', 'cap#1.x')).toEqual([1, 105]);
  });

  test('a locate that searches the whole image runs once, and is not said to be found on each part', async () => {
    const capOn = async (search) =>
      (await judged({ pack: packs([90, 0], [2, 0]), cap: { type: 'searcher', search } })).tool(
        'cap',
      );
    const anywhere = await capOn(null);
    expect([anywhere.places, anywhere.givenPose.x]).toEqual([undefined, 2]);
    expect((await capOn({ shape: 'circle', x: 0, y: 0, radius: 9 })).places).toHaveLength(2);
  });

  test('areas are drawn as left out only where the tool leaves them out', async () => {
    const exclude = [{ shape: 'circle', x: 9, y: 9, radius: 2 }];
    const drawnWith = async (region) =>
      (await judged({ c: { type: 'caliper', region, exclude } })).shapes.length;
    expect(await drawnWith({ shape: 'circle', x: 0, y: 0, radius: 9 })).toBe(2);
    expect(await drawnWith({ shape: 'line', x: -9, y: 0, to_x: 9, to_y: 0 })).toBe(1);
  });

  test('regions are set up on the part that lies most nearly as taught', async () => {
    const { tool } = await judged({ pack: packs([-80, 0], [2, 1]), p: probe('P', 0, 0, row(2)) });
    expect([tool('pack').pose, tool('p').pose]).toMatchObject([{ x: 2 }, { x: 2 }]);
  });

  test('the timeout is for all places together, and their number is bounded', async () => {
    const slow = await judged({ p: probe('P', 0, 0, { ...row(9), emptyAt: [0], takesMs: 1100 }) });
    expect(slow).toMatchObject({
      cause: 'timeout',
      reason: 'P 5: Its places took more than 3000 ms',
    });
    const parts = Array.from({ length: 11 }, () => [0, 0]);
    const many = await judged({ pack: packs(...parts), p: probe('P', 0, 0, row(500)) });
    expect(many.reason).toBe('P: It would run more than 5000 times');
  });
});

describe('inputs', () => {
  test('are those of the same part', async () => {
    const outcome = await judged({
      pack: packs([0, 0], [100, 0]),
      a: probe('A', 0, 0, row(2, 30)),
      b: probe('B', 0, 40),
      gap: distance('a#2.middle', 'b.middle'),
      own: { type: 'adder', name: 'Own', terms: ['a.x'] },
      all: { type: 'adder', name: 'All', terms: ['a.x'], follows: false },
      across: distance('b#1.middle', 'b#2.middle', { name: 'Across', follows: false }),
    });
    expect(outcome.each('gap', 'distance')).toEqual([50, 50]);
    expect(outcome.each('own', 'sum')).toEqual([30, 230]);
    expect(outcome.outputs('all.sum', 'across.distance')).toEqual([260, 100]);
  });

  test('from a repeated tool make a tool run for each place, paired with those of one repeated alike', async () => {
    const outcome = await judged({
      a: probe('Pin', 0, 0, row(3)),
      b: probe('Pad', 4, 0, row(3, 11)),
      gap: distance('a.middle', 'b.middle', { limits: { distance: { max: 5 } } }),
    });
    expect(outcome.each('gap', 'distance')).toEqual([4, 5, 6]);
    expect(outcome.reason).toBe('Pin 3, Gap distance 6 px, limit 5');
  });

  test.each([
    ['failed', { failsAt: [0] }, 'a.middle', 'Its input A failed. It is blind'],
    ['found nothing', { emptyAt: [0] }, 'a.middle', 'A gave no “Middle”'],
    ['is switched off', { enabled: false }, 'a.middle', 'It needs A, which is not in use'],
    ['is gone', {}, 'z.middle', 'It needs a tool that has been removed (z)'],
    ['comes later', {}, 'late.middle', 'It needs Late, which must come before it'],
    ['has no such place', row(2), 'a#3.middle', 'It needs A 3, which is not there'],
    ['has no such output', {}, 'a.constructor', 'A gave no “constructor”'],
    ['is of another kind', {}, 'a.x', 'It cannot use “X” of A'],
  ])('a tool fails, naming the cause, if its input %s', async (_, more, first, cause) => {
    const { pass, tool } = await judged({
      a: probe('A', 0, 0, more),
      b: probe('B', 5, 0),
      gap: distance(first, 'b.middle', { own_reason: 'is too wide' }),
      late: probe('Late', 0, 0),
    });
    expect([pass, tool('gap').reason]).toEqual([false, `Gap: ${cause}`]);
  });

  test("that name a part by its number get a warning until the parts' count has a lower limit", async () => {
    const warningsOf = async (first, limits) => {
      const outcome = await judged({
        pack: { ...packs([0, 0], [50, 0]), limits },
        hole: probe('Hole', 0, 0),
        pin: probe('Pin', 9, 0, row(2)),
        cap: { ...packs([5, 0]), name: 'Cap' },
        gap: distance(first, 'pin#1.middle'),
      });
      return outcome.tool('gap').warnings?.map(({ text }) => text);
    };
    expect(await warningsOf('hole#2.middle', {})).toEqual([
      expect.stringContaining('count of Pack'),
    ]);
    expect(await warningsOf('hole#2.middle', { count: { min: 2 } })).toBeUndefined();
    expect(await warningsOf('pin#2.middle', {})).toBeUndefined();
    expect(await warningsOf('cap#1.x', {})).toBeUndefined();
  });

  test('that the form hides are not needed', async () => {
    const gap = distance('a.middle', 'b.middle', { points: ['gone.middle'] });
    expect(await judged({ a: probe('A', 0, 0), b: probe('B', 5, 0), gap })).toMatchObject({
      pass: true,
    });
  });

  test("that a third party's tool has garbled are not handed on", async () => {
    const returns = { figures: { middle: { kind: 'point', x: 'left' } } };
    const tools = { a: probe('A', 0, 0, { returns }), gap: distance('a.middle', 'a.middle') };
    expect((await judged(tools)).reason).toBe('Gap: A gave no “Middle”');
    const { cause, reason } = await judged({
      a: probe('A', 0, 0, { returns: { instances: [7] } }),
    });
    expect([cause, reason]).toEqual(['error', expect.stringContaining('instances')]);
  });
});

describe('millimetres', () => {
  const lens = { fx: 530, fy: 530, cx: 330, cy: 235, distortion: [-0.28, 0.07] };
  const plane = { lens, homography: [0.5, 0.02, -150, -0.01, 0.52, -120, 0.0003, -0.0002, 1] };
  const calibrationFor = () => ({ plane });
  const at = (name, x, y, more) => probe(name, ...Object.values(toImage(plane, { x, y })), more);

  test('by the scale are applied once, and what is derived is drawn in pixels', async () => {
    const scale = { from: { x: 0, y: 0 }, to: { x: 10, y: 0 }, mm: 5 };
    const tools = {
      a: probe('A', 10, 0),
      b: probe('B', 40, 40),
      gap: distance('a.middle', 'b.middle'),
    };
    const { outputs, tool } = await judged(tools, { scale });
    expect(outputs('gap.distance', 'a.size')).toEqual([25, 25]);
    expect(tool('gap').figures.line).toMatchObject({ from: { x: 10, y: 0 }, to: { x: 40, y: 40 } });
  });

  test('by a calibration are right for positions and distances, with no traces', async () => {
    const tools = {
      a: at('A', -120, -90),
      b: at('B', 120, 90),
      gap: distance('a.middle', 'b.middle'),
    };
    const { outputs } = await judged(tools, { calibrationFor });
    const wanted = [-120, -90, 300].map((value) => expect.closeTo(value, 4));
    expect(outputs('a.x', 'a.y', 'gap.distance')).toEqual(wanted);
  });

  test('by a calibration are right for what is traced, in a corner of the image', async () => {
    const pixel = (x, y) => toImage(plane, { x, y });
    const rim = Array.from({ length: 24 }, (_, n) =>
      pixel(100 + 12 * Math.cos(n), 70 + 12 * Math.sin(n)),
    );
    const circle = { kind: 'circle', ...pixel(100, 70), radius: 20, points: rim };
    const points = [-100, -50, 0, 50, 100].map((x) => pixel(x, 90));
    const line = { kind: 'line', from: points[0], to: points[4], points };
    const patches = Array.from({ length: 640 * 120 }, (_, n) => ({
      x: (n % 640) + 0.5,
      y: 360.5 + Math.floor(n / 640),
    }));
    const corners = [pixel(80, 60), pixel(110, 60), pixel(110, 90), pixel(80, 90)];
    const isInside = ({ x, y }) =>
      corners.every((from, n) => {
        const to = corners[(n + 1) % 4];
        return (to.x - from.x) * (y - from.y) >= (to.y - from.y) * (x - from.x);
      });
    const traced = async (trace) => {
      const tool = probe('A', 0, 0, { returns: { traces: { size: trace } } });
      return (await judged({ tool }, { calibrationFor })).outputs('tool.size')[0];
    };
    expect(await traced({ measures: 'diameter', of: circle })).toBeCloseTo(24, 4);
    expect(await traced({ measures: 'x', of: circle })).toBeCloseTo(100, 4);
    expect(await traced({ measures: 'length', of: line })).toBeCloseTo(200, 4);
    expect(await traced({ measures: 'deviation', of: line, points })).toBeCloseTo(0, 4);
    const slope = { kind: 'line', from: pixel(60, 50), to: pixel(90, 80) };
    expect(await traced({ measures: 'direction', of: slope, since: line })).toBeCloseTo(45, 4);
    const square = patches.filter(isInside).map((patch) => ({ ...patch, area: 1 }));
    expect((await traced({ measures: 'area', patches: square })) / 900).toBeCloseTo(1, 1);
  });

  test('are not made up beyond the area that the boards covered', async () => {
    const calibrationFor = () => ({ plane: { ...plane, lens: { ...lens, reach: 0.4 } } });
    const tools = { a: probe('A', 330, 235), b: probe('B', 5, 5, { own_reason: 'is bent' }) };
    expect((await judged(tools, { calibrationFor })).reason).toMatch(
      /^B: It lies outside the calibrated area/,
    );
  });

  test('are not made up where the calibration does not fit the image', async () => {
    const misfit = { key: 'text', values: {}, text: 'Another camera' };
    const outcome = await judged({ a: probe('A', 0, 0) }, { calibrationFor: () => ({ misfit }) });
    expect(outcome).toMatchObject({ pass: false, cause: 'error', reason: 'Another camera' });
  });
});
