import { expect, test } from 'vitest';
import metrics from '../extensions/metrics/index.ts';
import { lamp, startCell } from '../inspection/cell.fixture.ts';
import { Active } from '../recipes/active-recipe.ts';
import results from '../results/extension.ts';
import {
  CameraFrames,
  defineExtension,
  Frames,
  handle,
  Line,
  PartListener,
  ResultListener,
  z,
} from '../sdk.ts';
import {
  GetCameraState,
  Inspections,
  RawRoutes,
  ResultRecorder,
  RunCameraCommand,
} from '../unstable.ts';
import { links } from './extension.ts';
import { Links } from './links.ts';

const robot = { via: 'robot', role: 'operator' };
const check = (name, params = {}) => ({
  type: 'inspection',
  name,
  params: { tools: { lamp }, outputs: ['lamp.mean'], ...params },
});

/** A cell whose camera answers each trigger with the next of `cell.greys`, and a listener to its parts. */
async function start(params = {}, { extensions = [], ...options } = {}) {
  const parts = [];
  const listener = defineExtension('listener', (station) =>
    station.contribute(PartListener, { create: () => (part) => parts.push(part) }),
  );
  const cell = await startCell(
    { trigger: 'command', outputs: ['lamp.mean'], ...params },
    {
      extensions: [results, listener, ...extensions],
      onTrigger: (camera) => cell.greys.length > 0 && camera.shoot(cell.greys.shift()),
      ...options,
    },
  );
  const line = await cell.services.get(Line);
  const reaches = (state) => expect.poll(() => line.state, { interval: 1 }).toBe(state);
  await reaches('ready');
  return Object.assign(cell, { greys: [], parts, line, reaches });
}

test('the line is ready again once the image is taken, and results come in trigger order', async () => {
  // At grey 2 this tool hangs until its timeout.
  const cell = await start({ tools: { odd: { type: 'wayward' } }, timeout_ms: 3000 });
  cell.greys.push(2, 9, 9);
  const verdicts = [];
  for (const partId of [1, 2, 3]) {
    verdicts.push(cell.line.trigger(robot, { partId }));
    expect(cell.line.state).toBe('exposing');
    expect(() => cell.line.trigger(robot)).toThrow('not through yet');
    await cell.reaches('ready');
  }
  expect(cell.parts).toEqual([]);
  expect(await Promise.all(verdicts)).toEqual(cell.parts);
  expect(cell.parts).toMatchObject([
    { partId: 1, resultId: 1, cause: 'timeout' },
    { partId: 2, resultId: 2, pass: true },
    { partId: 3, resultId: 3, pass: true },
  ]);
});

test('with its queue full the line takes no trigger', async () => {
  const cell = await start({ tools: { odd: { type: 'wayward' } }, queue_length: 1 });
  cell.greys.push(2);
  const verdict = cell.line.trigger(robot);
  await cell.reaches('full');
  expect(() => cell.line.trigger(robot)).toThrow(expect.objectContaining({ number: 3 }));
  await verdict;
  expect(cell.line.state).toBe('ready');
});

test('a link needs the role of an operator, and its requests are audited as its own', async () => {
  const cell = await start();
  const viewer = { ...robot, role: 'viewer', address: '10.0.0.7' };
  expect(() => cell.line.trigger(viewer)).toThrow('needs the role operator');
  await expect(cell.line.changeRecipe(viewer, 2)).rejects.toThrow('needs the role operator');
  await expect(cell.line.changeRecipe(robot, 'absent')).rejects.toMatchObject({ number: 10 });
  await cell.line.changeRecipe(robot, 'other');
  expect([cell.line.state, cell.line.activeRecipe]).toEqual(['down', { id: 'other', number: 2 }]);
  expect((await cell.call('audit.list')).entries.slice(0, 4)).toMatchObject([
    { action: 'recipes.activate', via: 'robot', outcome: 'done' },
    { action: 'recipes.activate', outcome: 'failed' },
    { action: 'recipes.activateNumber', outcome: 'refused' },
    { action: 'inspection.trigger', outcome: 'refused', address: '10.0.0.7' },
  ]);
}, 60_000);

test('while a link has the triggers, nobody else can fire the camera', async () => {
  const cell = await start();
  const { id: deviceId } = cell.device();
  cell.line.takeTriggers('robot', true);
  for (const attempt of [
    () => cell.command('trigger'),
    () => cell.call('cameras.execute', { deviceId, name: 'TriggerSoftware' }),
    () => cell.call('cameras.findExposure', { deviceId }),
    () => cell.call('inspection.trigger'),
    async () => cell.line.trigger({ ...robot, via: 'other' }),
  ])
    await expect(attempt()).rejects.toThrow('The PLC gives the triggers now.');
  cell.line.takeTriggers('robot', false);
  cell.greys.push(150);
  await cell.command('trigger');
  expect(cell.frames).toHaveLength(1);
});

test('an image that comes after its part has timed out is no part of its own, nor that of the next', async () => {
  const cell = await start({ trigger: 'continuous' });
  await cell.set('timeout_ms', 20);
  expect(await cell.line.trigger(robot)).toMatchObject({ cause: 'timeout' });
  await cell.set('timeout_ms', 10_000);
  expect(cell.line.state).toBe('exposing');
  const next = cell.call('inspection.trigger');
  cell.greys.push(20);
  cell.camera.shoot(150);
  expect(await next).toMatchObject({ pass: false, outputs: [20] });
  expect(cell.parts).toHaveLength(2);
});

test('two inspections make one part, which every count takes once', async () => {
  const two = [
    { type: 'manual', params: {} },
    check('Loose', { trigger: 'continuous', tools: { lamp: { type: 'brightness' } } }),
    check('Tight', { trigger: 'continuous' }),
  ];
  const cell = await start({}, { others: { two }, extensions: [links, metrics] });
  await cell.line.changeRecipe(robot, 'two');
  cell.greys.push(20);
  await cell.line.trigger(robot);
  cell.camera.shoot(30);
  await expect.poll(() => cell.parts.length).toBe(2);
  expect(cell.parts).toMatchObject([
    { pass: false, resultId: 2, outputs: [20, 20], results: [{ pass: true }, { pass: false }] },
    { pass: false, resultId: 4, outputs: [30, 30] },
  ]);
  const route = (await cell.services.getAll(RawRoutes))
    .flat()
    .find(({ http }) => http === 'GET /metrics');
  const counted = (await route.handle()).body.match(/^sightline_results_total.*/gm);
  expect(counted).toEqual(['sightline_results_total{recipe="two",verdict="fail",cause="limit"} 2']);
  expect((await cell.call('results.period')).parts).toMatchObject([{ total: 2, failed: 2 }]);
});

test('a listener that throws or rejects stops no inspection', async () => {
  const breakers = [
    () => {
      throw new Error('Now.');
    },
    () => Promise.reject(new Error('In a promise.')),
  ];
  const broken = defineExtension('broken', (station) => {
    for (const breaker of breakers) {
      station.contribute(PartListener, { create: () => breaker });
      station.contribute(ResultListener, { create: () => breaker });
    }
    station.contribute(ResultRecorder, { create: () => breakers[0] });
  });
  const cell = await start({ trigger: 'continuous' }, { extensions: [broken] });
  (await cell.services.get(Inspections)).changed.on(breakers[0]);
  await cell.inspect(150, 20, 150);
  cell.line.takeTriggers('robot', true);
  await expect.poll(() => cell.parts.map(({ pass }) => pass)).toEqual([true, false, true]);
  expect(cell.actors.statuses().map(({ restarts }) => restarts)).toEqual([0, 0]);
});

test('a camera device that publishes its frames by itself is triggered like any other', async () => {
  const own = defineExtension('own', (station) =>
    station.device({
      type: 'own',
      kind: 'camera',
      params: z.object({}),
      async start({ services, publish }) {
        const frames = await services.get(Frames);
        const shoot = () => {
          const frame = frames.take({ width: 8, height: 4, format: 'Mono8' });
          frame.image.data.fill(120);
          publish(CameraFrames, frame);
          frame.release();
        };
        const state = { features: [], commands: [{ name: 'trigger' }], waiting: 'trigger' };
        return [handle(GetCameraState, () => state), handle(RunCameraCommand, shoot)];
      },
    }),
  );
  const others = { own: [{ type: 'own', params: {} }, check('Check')] };
  const cell = await start({}, { extensions: [own], others });
  await cell.line.changeRecipe(robot, 'own');
  expect(await cell.line.trigger(robot)).toMatchObject({ pass: true, outputs: [120] });
});

/** Returns how often the count has been in doubt. */
function takeAll(line) {
  const taken = { doubts: 0 };
  line.takeAllParts({ onPart: () => undefined, onDoubt: () => taken.doubts++ });
  return taken;
}

test('of two links that take the triggers, the second waits for the first to let go', async () => {
  const { line, greys } = await start();
  for (const link of ['plc', 'robot']) line.takeTriggers(link, true);
  expect(() => line.trigger(robot)).toThrow('The PLC gives the triggers now.');
  line.takeTriggers('plc', false);
  greys.push(150);
  expect(await line.trigger(robot)).toMatchObject({ pass: true });
});

test('a part id that no register can hold is refused', async () => {
  const { line } = await start();
  for (const partId of [1.5, -1, 2 ** 32, Number.NaN, 'LOT-7'])
    expect(() => line.trigger(robot, { partId })).toThrow('whole number');
});

test('while the recipes are being replaced, the line takes no part', async () => {
  const cell = await start({ trigger: 'continuous' });
  await (await cell.services.get(Active)).reloadAfter(async () => {
    expect(() => cell.line.trigger(robot)).toThrow('not through yet');
    cell.camera.shoot(20);
  });
  await cell.inspect(150);
  expect(cell.results).toMatchObject([{ pass: true }]);
});

test('whoever takes all parts is told when some may have gone by unseen', async () => {
  const cell = await start({ trigger: 'continuous' });
  const taken = takeAll(cell.line);
  const doubtsAfter = async (work) => {
    taken.doubts = 0;
    await work();
    return taken.doubts > 0;
  };
  const pause = (paused) => cell.call('inspection.pause', { paused });
  expect(await doubtsAfter(() => cell.inspect(150))).toBe(false);
  expect(await doubtsAfter(() => cell.edit({ Gain: 5 }))).toBe(false);
  expect(await doubtsAfter(() => cell.edit({ Width: 50 }))).toBe(true);
  expect(await doubtsAfter(() => pause(true).then(() => pause(false)))).toBe(true);
  const reactivate = () => cell.call('recipes.activate', { id: 'part', draft: 'commit' });
  expect(await doubtsAfter(reactivate)).toBe(true);
});

test('while all parts are taken, each also goes through the inspections that wait for a trigger', async () => {
  const mixed = [
    { type: 'manual', params: {} },
    check('Strict'),
    check('Loose', { trigger: 'continuous', tools: { lamp: { type: 'brightness' } } }),
  ];
  const cell = await start({}, { others: { mixed } });
  await cell.line.changeRecipe(robot, 'mixed');
  takeAll(cell.line);
  cell.camera.shoot(20);
  await expect.poll(() => cell.parts).toMatchObject([{ pass: false, outputs: [20, 20] }]);
});

/** Two cameras at one light barrier, each with an inspection of its every frame. */
async function startPair(params) {
  const cameras = ['A', 'B'].map((serial) => ({ type: 'manual', params: { serial } }));
  const checks = ['Top', 'Side'].map((name) => check(name, { trigger: 'continuous', ...params }));
  const cell = await start({}, { others: { pair: [...cameras, ...checks] } });
  await cell.line.changeRecipe(robot, 'pair');
  const [, second, , side] = cell.actors.statuses();
  await cell.edit({ camera: second.id }, side.id);
  const frames = await cell.services.get(Frames);
  const shoot = (camera, grey, exposedAt) => {
    const frame = frames.take({ width: 8, height: 4, format: 'Mono8' }, { exposedAt });
    frame.image.data.fill(grey);
    cell.camera.hosts[camera].deliver(frame);
  };
  const next = async (count) => {
    await expect.poll(() => cell.parts.length).toBe(count);
    return cell.parts.splice(0);
  };
  return { ...cell, shoot, next };
}

test('cameras that trigger themselves have parts of their own, until a PLC takes all parts', async () => {
  const { shoot, next, line } = await startPair({});
  shoot(0, 150);
  shoot(1, 20);
  expect(await next(2)).toMatchObject([{ outputs: [150] }, { outputs: [20] }]);
  takeAll(line);
  shoot(0, 150);
  shoot(1, 20);
  expect(await next(1)).toMatchObject([{ pass: false, partId: 1, outputs: [150, 20] }]);
});

test("images within same_part_ms are one part, which fails if one is missing or may be another part's", async () => {
  const { shoot, next } = await startPair({ same_part_ms: 50 });
  const settled = performance.now();
  shoot(1, 160);
  shoot(0, 150);
  expect(await next(1)).toMatchObject([{ pass: true, outputs: [150, 160] }]);
  shoot(0, 150);
  expect(await next(1)).toMatchObject([
    { pass: false, reason: 'No image came within 50 ms of the other cameras' },
  ]);
  shoot(0, 150);
  shoot(1, 150, settled);
  expect(await next(1)).toMatchObject([{ pass: false, cause: 'lost-frame' }]);
  for (const camera of [0, 1, 0, 1]) shoot(camera, 150);
  const crowded = { pass: false, reasonPhrase: { key: 'reason.parts-too-close' } };
  expect(await next(2)).toMatchObject([crowded, crowded]);
});

test('a loss that one of two cameras learns of late is no further part', async () => {
  const { shoot, next, line, camera } = await startPair({ same_part_ms: 50 });
  const taken = takeAll(line);
  shoot(0, 150);
  expect([await next(1), taken.doubts]).toMatchObject([[{ partId: 1, pass: false }], 1]);
  shoot(0, 151);
  camera.hosts[1].count({ missed: 1 });
  shoot(1, 152);
  expect(await next(1)).toMatchObject([{ partId: 2, outputs: [151, 152] }]);
});

test("a link's refused recipe is audited as a phrase, and shown until one is taken", async () => {
  const cell = await start({}, { extensions: [links] });
  (await cell.services.get(Links)).add({ name: 'robot', title: 'Robot', advice: '' });
  await expect(cell.line.changeRecipe(robot, 9)).rejects.toThrow('number 9');
  const reason = { key: 'recipes.unknown-number', values: { number: 9 } };
  expect(await cell.call('links.list')).toMatchObject([{ refusedRecipe: { recipe: 9, reason } }]);
  const [entry] = (await cell.call('audit.list')).entries;
  expect(entry).toMatchObject({ via: 'robot', outcome: 'failed', messagePhrase: reason });
  await cell.line.changeRecipe(robot, 2);
  expect((await cell.call('links.list'))[0].refusedRecipe).toBeUndefined();
});
