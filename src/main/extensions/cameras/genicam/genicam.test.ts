import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  COUPLED,
  helperIds,
  needAravis,
  RESERVATION_MS,
  reserveFakeCamera,
} from '../../../../../test/fake-camera.ts';
import { CameraFrames } from '../../../sdk.ts';
import { CameraLosses } from '../../../unstable.ts';
import { attach, byAddress, start } from './station.fixture.ts';

beforeAll(reserveFakeCamera, RESERVATION_MS);

describe.for([
  ["Aravis's description", '', 'ExposureTimeAbs'],
  ['a description with coupled limits and locks', COUPLED, 'ExposureTime'],
])('with %s', ([, description, exposure]) => {
  test('a camera is found, opened by its serial number, and holds what was written', async ({
    skip,
  }) => {
    const features = { ExposureTimeAbs: 8000, Width: 320, PixelFormat: 'BayerRG8' };
    const recipes = { a: [{ type: 'genicam-camera', params: { serial: 'SN-7', features } }] };
    const { client, fake, runs, nextFrame, state } = await start(
      skip,
      { description, serial: 'SN-7' },
      recipes,
    );
    expect(await client.call('cameras.discover', {})).toMatchObject([
      { serial: 'SN-7', address: '127.0.0.1', protocol: 'GigEVision', problem: null },
    ]);
    await runs();
    expect(await nextFrame()).toMatchObject({ width: 320, height: 512, format: 'RGB8' });
    expect(await fake.control(exposure, 'Width')).toMatch(/= 8000\b[\s\S]*Width = 320\b/);
    expect((await state()).link.packetSize).toBeGreaterThan(500);
  });

  test('each software trigger gives one frame, and a hardware trigger is waited for', async ({
    skip,
  }) => {
    const recipes = { a: [byAddress({ TriggerMode: 'On', TriggerSource: 'Software' })] };
    const { runs, state, command, frames, ask, set } = await start(skip, { description }, recipes);
    await runs();
    for (let count = 0; count < 3; count++) {
      expect(frames).toHaveLength(count);
      await command('trigger');
      await expect.poll(() => frames.length).toBe(count + 1);
    }
    expect(await ask('cameras.statistics')).toEqual({
      complete: 3,
      failed: 0,
      missed: 0,
      resentPackets: 0,
    });
    await set({ TriggerMode: 'On', TriggerSource: 'Line0' });
    expect(await state()).toMatchObject({ waiting: 'trigger', commands: [] });
  });

  test('a switch keeps the connection, and what the new recipe leaves out goes back', async ({
    skip,
  }) => {
    const recipes = {
      a: [byAddress({ Width: 256, ExposureTime: 5000, PixelFormat: 'Mono16' })],
      b: [byAddress({ Height: 128 })],
    };
    const { runs, activate, frames, held, device } = await start(skip, { description }, recipes);
    await runs();
    const helpers = helperIds();
    await activate('b');
    await runs();
    const first = frames.find(({ deviceId }) => deviceId === device().id);
    expect(first).toMatchObject({ width: 512, height: 128, format: 'Mono8' });
    expect(await held('ExposureTime')).toBe(10_000);
    expect(helpers).toHaveLength(1);
    expect(helperIds()).toEqual(helpers);
  });

  test('with 1% of packets lost, each damaged frame is counted and none is passed on', async ({
    skip,
  }) => {
    const recipes = { a: [byAddress({ Width: 256, Height: 256, AcquisitionFrameRate: 50 })] };
    const options = { description, lostPerThousand: 10 };
    const { ask, actors, device } = await start(skip, options, recipes);
    // The fake draws a diagonal ramp, which moves on by one with each frame that it takes.
    const seen = [];
    let lost = 0;
    actors.subscribe(CameraLosses, ({ failed, missed }) => (lost += failed + missed));
    actors.subscribe(CameraFrames, ({ image: { data } }) => {
      const whole = data.every((value, at) => value === (data[0] + (at % 256) + (at >> 8)) % 255);
      seen.push({ whole, start: data[0], lostBefore: lost });
    });
    await expect.poll(() => seen.length > 30 && lost > 10).toBe(true);
    expect(seen.filter(({ whole }) => !whole)).toEqual([]);
    const [first, last] = [seen[0], seen.at(-1)];
    const taken = seen
      .slice(1)
      .reduce((sum, { start }, at) => sum + ((start - seen[at].start + 255) % 255), 0);
    expect(last.lostBefore - first.lostBefore).toBe(taken - (seen.length - 1));
    expect((await ask('cameras.statistics')).failed).toBeGreaterThan(0);
    await expect.poll(() => device().warnings.join()).toContain('damaged');
  });

  test('after the camera is killed, and then its helper, images and settings come back', async ({
    skip,
  }) => {
    const recipes = { a: [byAddress({ Width: 128, ExposureTime: 6000 })] };
    const { fake, runs, reaches, nextFrame } = await start(skip, { description }, recipes);
    await runs();
    await fake.kill();
    await reaches({ state: 'failed', reason: expect.stringContaining('Check its power') });
    await fake.start({ description });
    await runs();
    expect(await nextFrame()).toMatchObject({ width: 128 });
    expect(await fake.control(exposure)).toMatch(/= 6000\b/);

    process.kill(helperIds()[0], 'SIGKILL');
    await reaches({ state: 'failed' });
    await runs();
    expect(await nextFrame()).toMatchObject({ width: 128 });
  }, 60_000);
});

const coupled = { description: COUPLED };

test('the tree has each type, with unit, limits, step, visibility, lock and description', async ({
  skip,
}) => {
  const { ask, feature, runs, set, fake } = await start(skip, coupled, { a: [byAddress()] });
  await runs();
  const tree = Object.fromEntries((await ask('cameras.tree')).map((node) => [node.name, node]));
  expect(tree).toMatchObject({
    ExposureTime: {
      type: 'float',
      title: 'Exposure Time',
      description: 'How long the sensor collects light.',
    },
    ReverseX: { type: 'boolean', category: ['Image Format Control'] },
    DeviceUserID: { type: 'string' },
    CounterReset: { type: 'command', visibility: 'Expert' },
    GainSelector: {
      type: 'enumeration',
      selector: { usual: 'All', choices: ['Red', 'All', 'Blue'] },
    },
    LUTValue: {
      visibility: 'Guru',
      category: ['Analog Control', 'LUT Control'],
      selectedBy: ['LUTSelector', 'LUTIndex'],
    },
  });
  expect(tree.Unbuilt).toBeUndefined();

  await set({ ExposureTime: 1234, Width: 301, ReverseX: true, DeviceUserID: 'Säge 2' });
  expect(await feature('ExposureTime')).toMatchObject({
    value: 1240,
    unit: 'µs',
    min: 20,
    step: 20,
  });
  expect(await feature('OffsetX')).toMatchObject({ max: 1024 - 304, step: 8 });
  expect(await feature('DeviceUserID')).toMatchObject({ value: 'Säge 2' });
  expect((await feature('PayloadSize')).locked).toContain('only reports');
  expect(await fake.control('ReverseX')).toContain('ReverseX = true');
  await set({ ExposureAuto: 'Continuous' });
  expect((await feature('ExposureTime')).locked).toBe('Locked while Exposure Auto is Continuous.');
  await set({ ExposureTime: 3000 });
  expect(await fake.control('ExposureAuto', 'ExposureTime')).toMatch(/= Off[\s\S]*= 3000\b/);

  await ask('cameras.execute', { name: 'CounterReset' });
  expect(await fake.control('CounterReg')).toContain('= 7');
  await expect(ask('cameras.execute', { name: 'AcquisitionStop' })).rejects.toThrow('not offered');
});

test("Pilatus's list is read in order, by the camera's types, for each selector value", async ({
  skip,
}) => {
  const features = [
    ['GainSelector', 'Red'],
    ['Gain', 3],
    ['GainSelector', 'Blue'],
    ['Gain', 4.1],
    ['LUTValue[Red][3]', '77'],
    ['ReverseX', 1],
  ];
  const pilatus = (list) => [
    { type: 'pilatus-aravis', params: { identifier: null, features: list } },
  ];
  const { runs, fake, activate, held } = await start(skip, coupled, {
    a: pilatus(features),
    b: pilatus([]),
  });
  const names = ['Gain', 'Gain[Red]', 'Gain[Blue]', 'LUTValue[Red][3]', 'ReverseX'];
  await runs();
  expect(await Promise.all(names.map(held))).toEqual([0, 3, 4.1, 77, true]);
  expect(await fake.control('R[0x404]', 'R[0x54c]')).toMatch(/0x40400000[\s\S]*0x0000004d/);
  await activate('b');
  await runs();
  expect(await Promise.all(names.map(held))).toEqual([0, 0, 0, 0, false]);
});

test('any recipe and then B leaves the camera as a cold B does', async ({ skip }) => {
  const { runs, set, state, device } = await start(skip, coupled, { a: [byAddress()] });
  await runs();
  const pixels = fc.integer({ min: 0, max: 1100 });
  const recipe = fc.record(
    {
      Width: pixels,
      OffsetX: pixels,
      BinningHorizontal: fc.constantFrom(1, 2),
      PixelFormat: fc.constantFrom('Mono8', 'Mono16'),
      ExposureAuto: fc.constantFrom('Off', 'Continuous'),
      ExposureTime: fc.integer({ min: 1, max: 30_000 }),
      'Gain[Red]': fc.integer({ min: 0, max: 30 }),
    },
    { requiredKeys: [] },
  );
  const after = async (earlier, b) => {
    for (const features of [earlier, b]) await set({ Height: 16, ...features });
    const { features } = await state();
    // A busy machine loses packets, which is no matter of the recipe.
    const warnings = device().warnings.filter((text) => !text.startsWith('Frames arrive damaged'));
    return [features.map(({ name, locked, value }) => [name, locked ?? value]), warnings];
  };
  await set({ 'Gain[Red]': 0 });
  await fc.assert(
    fc.asyncProperty(recipe, recipe, async (a, b) => {
      expect(await after(a, b)).toEqual(await after({}, b));
    }),
    { numRuns: 12 },
  );
  expect(device().restarts).toBe(0);
}, 60_000);

test('the baseline outlasts a restart of the station, though the camera keeps its values', async ({
  skip,
}) => {
  const recipes = { a: [byAddress({ Width: 64, 'Gain[Blue]': 9 })], b: [byAddress()] };
  const first = await start(skip, coupled, recipes);
  await first.runs();
  await first.stop();
  const { runs, activate, held } = await attach({}, { dataFolder: first.dataFolder });
  await runs();
  await activate('b');
  await runs();
  expect([await held('Width'), await held('Gain[Blue]')]).toEqual([512, 0]);
});

test('what the camera lacks, and a format that cannot be read, are named without a reconnect', async ({
  skip,
}) => {
  const features = { GainRaw: 3, 'Gain[Pink]': 1, PayloadSize: 5, PixelFormat: 'Coord3D_C16' };
  const { device, set, runs, frames } = await start(skip, coupled, { a: [byAddress(features)] });
  await expect
    .poll(() => device().warnings)
    .toEqual([
      'The camera has no feature GainRaw.',
      'Gain[Pink] is not available with these settings.',
      expect.stringContaining('not 5: it is locked. The camera only reports this.'),
      'Sightline cannot read the pixel format Coord3D_C16. Choose another.',
    ]);
  expect(frames).toEqual([]);
  await set({});
  await runs();
  expect(device().restarts).toBe(0);
});

test('another camera is not taken for ours, until it replaces ours in all recipes', async ({
  skip,
}) => {
  const ours = (more) => [{ type: 'genicam-camera', params: { serial: 'OLD', ...more } }];
  const recipes = {
    a: ours({ address: '127.0.0.1' }),
    b: ours({ features: { Width: 64 } }),
    c: [{ type: 'pilatus-aravis', params: { identifier: 'Aravis-Fake-OLD' } }],
    d: [{ type: 'genicam-camera', params: { serial: 'OTHER' } }],
  };
  const { reaches, ask, client, set, runs } = await start(
    skip,
    { ...coupled, serial: 'NEW' },
    recipes,
  );
  await reaches({ state: 'failed', reason: expect.stringContaining('serial number NEW, not OLD') });
  await set({ Width: 96 });
  expect((await ask('cameras.uses')).map(({ recipeId }) => recipeId)).toEqual(['a', 'b', 'c']);
  await ask('cameras.replace', { camera: 'NEW' });
  await runs();
  const after = await Promise.all(
    Object.keys(recipes).map((id) => client.call('recipes.get', { id })),
  );
  expect(
    after.map(({ revision, committedDevices }) => [revision, committedDevices[0].params]),
  ).toEqual([
    [2, { serial: 'NEW' }],
    [2, { serial: 'NEW', features: { Width: 64 } }],
    [2, { identifier: 'Aravis-Fake-NEW' }],
    [1, { serial: 'OTHER' }],
  ]);
  expect(after[0].devices[0].params).toEqual({ serial: 'NEW', features: { Width: 96 } });
});

test('a camera in a foreign subnet is told apart from one that is off', async ({ skip }) => {
  needAravis(skip);
  const { reaches } = await attach({
    a: [{ type: 'genicam-camera', params: { address: '192.0.2.9' } }],
  });
  await reaches({
    reason: expect.stringContaining("none of the station's subnets (lo has 127.0.0.1/8)"),
  });
});

test('without the library the station runs, and says how to install it', async () => {
  const flags = { genicam: { library: '/nowhere/libaravis.so' } };
  const { reaches, client } = await attach({ a: [byAddress()] }, { flags });
  const advice = /Linux: .*\nWindows: .*\nmacOS: /;
  await reaches({ state: 'failed', reason: expect.stringMatching(advice) });
  await expect(client.call('cameras.discover', {})).rejects.toThrow(advice);
});
