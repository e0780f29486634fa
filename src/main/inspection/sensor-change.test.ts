import fc from 'fast-check';
import { expect, test } from 'vitest';
import { upload } from '../../../test/transfers.ts';
import { geometryOf } from '../imaging/camera/geometry.ts';
import { PilatusRecipes } from '../recipes/pilatus-view.ts';
import { startCell } from './cell.fixture.ts';
import { movedArea } from './sensor-change.ts';
import { SensorHistory } from './sensor-history.ts';

const box = { shape: 'rectangle', x: 20, y: 10, width: 30, height: 16 };
const scale = { from: { x: 10, y: 10 }, to: { x: 110, y: 10 }, mm: 50 };
const lamp = { type: 'brightness', name: 'Lamp', region: box };

const SENSOR = {
  BinningHorizontal: [1, 2],
  DecimationHorizontal: [1, 2],
  OffsetX: [0, 30],
  OffsetY: [0, 30],
  ReverseX: [0, 1],
};

/** A cell whose inspection is taught and committed, with short ways to its camera's settings. */
async function cellWith(params, camera = {}, features = SENSOR) {
  const cell = await startCell(
    { trigger: 'command', scale, tools: { lamp }, ...params },
    { features },
  );
  const { deviceId, call } = cell;
  const data = Uint8Array.from({ length: 128 * 64 }, (_, at) =>
    at % 128 > 28 && at % 128 < 40 && at > 128 * 14 && at < 128 * 22 ? 220 : 30,
  );
  cell.camera.show({ width: 128, height: 64, format: 'Mono8', data });
  await call('inspection.takeSample', { deviceId });
  for (const [toolId, { type }] of Object.entries(params.tools ?? {}))
    if (['locate', 'difference'].includes(type))
      await call('inspection.teach', { deviceId, toolId });
  await cell.edit({ Gain: 1, ...camera });
  await call('draft.commit', { id: 'part' });
  return {
    ...cell,
    params: async () => (await call('recipes.get', { id: 'part' })).devices[1].params,
    misfits: async (change = { kind: 'draft', id: 'part' }) =>
      (await call('inspection.check', { change })).misfits.map(({ message }) => message),
  };
}

test('a region that follows a change and its reverse is where it was', () => {
  const geometry = fc
    .record({
      BinningHorizontal: fc.constantFrom(1, 2, 4),
      DecimationVertical: fc.constantFrom(1, 2),
      OffsetX: fc.nat(2000),
      OffsetY: fc.nat(2000),
    })
    .map((features) => geometryOf(Object.entries(features)));
  const place = fc.nat(40_000).map((tenths) => tenths / 10);
  const line = fc.record({
    shape: fc.constant('line'),
    x: place,
    y: place,
    to_x: place,
    to_y: place,
  });
  fc.assert(
    fc.property(line, geometry, geometry, (area, from, to) => {
      const back = movedArea(movedArea(area, { from, to }), { from: to, to: from });
      expect(back).toEqual(area);
    }),
  );
});

test('scale and regions follow binning, decimation and offset, and go back with them', async () => {
  const cell = await cellWith({});
  await cell.edit({ BinningHorizontal: 2 });
  expect(await cell.params()).toMatchObject({
    scale: { from: { x: 5, y: 5 }, to: { x: 55, y: 5 }, mm: 50 },
    tools: { lamp: { region: { x: 10, y: 5, width: 15, height: 8 } } },
  });
  expect(await cell.misfits()).toEqual([]);
  await cell.edit({ BinningHorizontal: 1, DecimationHorizontal: 2, OffsetX: 4 });
  expect((await cell.params()).tools.lamp.region).toMatchObject({ x: 6, y: 5, width: 15 });

  // The camera's change stays, so the inspection cannot go back to numbers that are for another.
  await cell.call('draft.discardDevice', { deviceId: cell.deviceId });
  expect((await cell.params()).scale.to).toEqual({ x: 51, y: 5 });
  await cell.call('draft.discardDevice', { deviceId: cell.device().id });
  expect((await cell.call('recipes.get', { id: 'part' })).hasDraft).toBe(false);

  const pilatus = await cell.services.get(PilatusRecipes);
  await pilatus.setParams(
    { deviceId: cell.device().id, author: null },
    { params: '{"BinningHorizontal":2}', variables: new Map(), committed: false },
  );
  expect((await cell.params()).scale.to).toEqual({ x: 55, y: 5 });
});

test('a step that is undone or redone after a change of binning follows it', async () => {
  const cell = await cellWith({ scale: null });
  const step = { deviceId: cell.deviceId, step: 'calibrate' };
  await cell.call('draft.editDevice', { ...step, changes: [{ path: ['scale'], value: scale }] });
  await cell.call('draft.undo', step);
  await cell.edit({ BinningHorizontal: 2 });
  await cell.call('draft.redo', step);
  expect((await cell.params()).scale.to).toEqual({ x: 55, y: 5 });
  await cell.call('draft.undo', step);
  expect((await cell.params()).scale).toBeNull();
});

test('the check names what cannot follow', async () => {
  const look = { type: 'difference', name: 'Look', region: box };
  const spot = { type: 'blob', name: 'Spot', limits: { x: { max: 30 } } };
  const cell = await cellWith({ tools: { lamp, look, spot } });
  const after = async (features) => {
    await cell.call('draft.discard', { id: 'part' });
    await cell.edit(features);
    return (await cell.misfits()).join('\n');
  };
  expect(await after({ Gain: 5 })).toBe('');
  expect(await after({ Width: 40 })).toBe('The region now leaves the image: Lamp, Look.');
  expect(await after({ OffsetX: 8 })).toMatch(/^Taught with .*: Look\..*\n.*position.*: Spot\.$/);
  expect(await after({ BinningHorizontal: 2 })).toMatch(/in pixels have kept .*: Look, Spot\./);
  expect(await after({ ReverseX: 1 })).toMatch(/another place: Lamp, Look\./);
  await cell.call('inspection.mark', { deviceId: cell.deviceId, label: 'good' });
  expect(await after({ OffsetY: 2 })).toMatch(/Known images .* Mark new ones/);
});

test('the check says when pixels are no longer square', async () => {
  const cell = await cellWith({}, {}, { ...SENSOR, BinningVertical: [1, 2] });
  await cell.edit({ BinningVertical: 2 });
  expect((await cell.misfits()).join()).toMatch(/right only along the scale/);
});

test('the scale follows the binning that the camera takes, not the one that is asked for', async () => {
  const cell = await cellWith({});
  await cell.edit({ BinningHorizontal: 4 });
  expect((await cell.params()).scale.to).toEqual({ x: 55, y: 5 });
  expect(await cell.misfits()).toEqual([]);
  await cell.edit({ OffsetX: 40 });
  expect((await cell.misfits()).join()).toMatch(/camera has not taken/);

  const plain = await cellWith({}, {}, {});
  await plain.edit({ BinningHorizontal: 2 });
  expect((await plain.params()).scale).toEqual(scale);
});

test('a scale that followed while the camera did not run is doubted until the camera agrees', async () => {
  const cell = await cellWith({});
  const deviceId = cell.device().id;
  await cell.call('recipes.activate', { id: 'other' });
  const changes = [{ path: ['BinningHorizontal'], value: 4 }];
  await cell.call('draft.editDevice', { deviceId, changes });
  expect((await cell.misfits()).join()).toMatch(/camera is not running/);

  // As a draft is left by an edit while the camera was offline, once it is back.
  const late = await cellWith({});
  await late.edit({ BinningHorizontal: 4 });
  await late.set('scale', { ...scale, from: { x: 2.5, y: 2.5 }, to: { x: 27.5, y: 2.5 } });
  expect((await late.misfits()).join()).toMatch(/every millimetre would be wrong/);
});

test('the check says when a scale is kept for another camera', async () => {
  const cell = await cellWith({});
  await cell.call('draft.removeDevice', { deviceId: cell.device().id });
  await cell.call('draft.addDevice', { id: 'part', type: 'manual', name: 'New' });
  expect((await cell.misfits()).join()).toMatch(/another camera/);
});

test('the check names a tool that the draft taught before the camera changed', async () => {
  const cell = await cellWith({
    tools: { look: { type: 'difference', name: 'Look', region: box } },
  });
  const { deviceId } = cell;
  const teach = async (grey, add) => {
    cell.camera.shoot(grey, { width: 128, height: 64 });
    await cell.call('inspection.takeSample', { deviceId });
    await cell.call('inspection.teach', { deviceId, toolId: 'look', add });
  };
  const named = [expect.stringMatching(/^Taught with .*: Look\./)];
  await cell.edit({ OffsetX: 8 });
  await teach(70, true);
  expect(await cell.misfits()).toEqual(named);
  await teach(80, false);
  expect(await cell.misfits()).toEqual([]);
  await cell.edit({ OffsetX: 4 });
  expect(await cell.misfits()).toEqual(named);
  await cell.edit({ OffsetX: 0 });
  expect(await cell.misfits()).toEqual(named);
});

test('regions that follow a located part stay through a shift, but not through binning', async () => {
  const find = { type: 'locate', name: 'Find', region: box, position: -1 };
  const cell = await cellWith({ tools: { find, lamp } });
  await cell.edit({ OffsetX: 8 });
  expect((await cell.params()).tools.lamp.region).toEqual(box);
  expect(await cell.misfits()).toEqual([]);
  await cell.edit({ OffsetX: 24 });
  expect(await cell.misfits()).toEqual(['The region now leaves the image: Find, Lamp.']);
  await cell.edit({ OffsetX: 0 });
  await cell.edit({ BinningHorizontal: 2 });
  expect((await cell.params()).tools.lamp.region.width).toBe(15);
  expect(await cell.misfits()).toEqual([expect.stringMatching(/^Taught with .*: Find\./)]);
});

test('search regions, areas left out, repeats and tools that follow no part move with the image', async () => {
  const grid = {
    pattern: 'grid',
    columns: 2,
    rows: 1,
    across: { x: 10, y: 0 },
    down: { x: 0, y: 8 },
  };
  const ring = { pattern: 'ring', count: 2, x: 40, y: 20 };
  const find = { type: 'locate', name: 'Find', region: box, search: box, position: -1 };
  const fixed = { ...lamp, name: 'Fixed', follows: false, repeat: ring, exclude: [box] };
  const cell = await cellWith({ tools: { find, fixed, lamp: { ...lamp, repeat: grid } } });
  await cell.edit({ OffsetX: 8 });
  expect((await cell.params()).tools).toMatchObject({
    find: { region: box, search: { x: 12 } },
    fixed: { region: { x: 12 }, exclude: [{ x: 12 }], repeat: { x: 32 } },
    lamp: { region: box, repeat: grid },
  });
  await cell.edit({ OffsetX: 0, BinningHorizontal: 2 });
  expect((await cell.params()).tools.lamp.repeat).toMatchObject({
    across: { x: 5 },
    down: { y: 4 },
  });
});

test('a variable cannot change the size of pixels under a scale, and its check names moved regions', async () => {
  const cell = await cellWith({});
  await cell.call('variables.set', { name: 'bin', value: 1 });
  await cell.call('variables.set', { name: 'left', value: 0 });
  await cell.edit({ BinningHorizontal: { __var: 'bin' }, OffsetX: { __var: 'left' } });
  const why = 'Check would measure wrong millimetres';
  await expect(cell.call('variables.set', { name: 'bin', value: 2 })).rejects.toThrow(why);
  await expect(cell.misfits({ kind: 'variable', name: 'bin', value: 2 })).rejects.toThrow(why);
  const empty = { created: '2026-01-01T00:00:00Z', tags: [], devices: {} };
  const file = JSON.stringify({
    active_id: 'x',
    active_backup: empty,
    all: { x: empty },
    variables: { bin: 2 },
  });
  const imported = {
    upload: await upload(cell.call, file, 'recipes.json'),
    variables: [{ name: 'bin', choice: 'theirs' }],
  };
  await expect(cell.call('imports.apply', imported)).rejects.toThrow(why);
  // The draft could follow, but not the revision, which a discard or a switch would run.
  await cell.call('draft.commit', { id: 'part' });
  const edit = (await cell.services.get(PilatusRecipes)).setParams(
    { deviceId: cell.device().id, author: null },
    {
      params: '{"BinningHorizontal":{"__var":"bin"},"OffsetX":{"__var":"left"}}',
      variables: new Map([['bin', '2']]),
      committed: false,
    },
  );
  await expect(edit).rejects.toThrow(why);
  expect(await cell.misfits({ kind: 'variable', name: 'left', value: 8 })).toEqual([
    'The region now shows another place: Lamp. Draw it again.',
  ]);
});

test('a held image is not judged while the camera has another geometry than it was taken with', async () => {
  const cell = await startCell({ trigger: 'command' });
  const call = (name) => cell.call(name, { deviceId: cell.deviceId });
  const held = async () => {
    const { outdated, outcome } = await call('inspection.sample');
    return { outdated, pass: outcome.pass };
  };
  cell.camera.shoot(150);
  await call('inspection.takeSample');
  await cell.edit({ Gain: 5 });
  expect(await held()).toEqual({ outdated: false, pass: true });
  await cell.edit({ Width: 50 });
  await expect.poll(held).toEqual({ outdated: true, pass: false });
  // The camera's newest image is still the old one.
  await call('inspection.takeSample');
  expect(await held()).toEqual({ outdated: true, pass: false });
  await cell.edit({ Width: 100 });
  await expect.poll(held).toEqual({ outdated: false, pass: true });
  await cell.edit({ Width: 50 });
  cell.camera.shoot(150);
  await call('inspection.takeSample');
  expect(await held()).toEqual({ outdated: false, pass: true });
});

test('an image is outdated by an offset since it was taken, and a stored one by its size', () => {
  const history = new SensorHistory();
  const set = (values) =>
    history.note({ features: Object.entries(values).map(([name, value]) => ({ name, value })) });
  const taken = (width) => ({ image: { width, height: 48 }, exposedAt: performance.now() });
  set({ Width: 64, Height: 48, OffsetX: 0 });
  const [live, stored] = [taken(64), taken(32)];
  const outdated = () => [live, stored].map((frame) => history.isOutdated(frame));
  expect(outdated()).toEqual([false, true]);
  set({ Width: 64, Height: 48, OffsetX: 8 });
  expect(outdated()).toEqual([true, true]);
  set({ Width: 32, Height: 48, OffsetX: 0 });
  expect(outdated()).toEqual([true, false]);
});
