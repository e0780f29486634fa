import { expect, test } from 'vitest';
import alarms from '../extensions/alarms/index.ts';
import { openViewer } from '../imaging/viewer.fixture.ts';
import { Inspections } from '../unstable.ts';
import { lamp, startCell } from './cell.fixture.ts';

const wayward = { tools: { odd: { type: 'wayward' } } };
const causes = (results) => results.map(({ cause }) => cause);

test('a part is judged by its limits, with the reason and the revision', async () => {
  const cell = await startCell();
  const [good, dark, light] = await cell.inspect(100, 99, 201);
  expect(good).toMatchObject({
    pass: true,
    reason: null,
    recipeId: 'part',
    revision: 1,
    draft: false,
    inspection: 'Check',
  });
  expect(dark).toMatchObject({
    pass: false,
    reason: 'Lamp mean 99, limit 100',
    fault: 'Lamp mean too low',
  });
  expect(light).toMatchObject({ pass: false, cause: 'limit', fault: 'Lamp mean too high' });
});

test('a scale makes millimetres, and a limit follows its variable', async () => {
  const cell = await startCell({
    ...wayward,
    scale: { from: { x: 0, y: 0 }, to: { x: 60, y: 80 }, mm: 10 },
  });
  await cell.call('variables.set', { name: 'bore', value: 12.2 });
  await cell.set('tools.odd.limits.size.max', { __var: 'bore' });
  expect(await cell.inspect(123)).toMatchObject([
    { reason: 'Wayward size 12.30 mm, limit 12.20', draft: true },
  ]);
  await cell.call('variables.set', { name: 'bore', value: 12.3 });
  expect(await cell.inspect(123)).toMatchObject([{ pass: true }]);
  await expect(cell.call('variables.set', { name: 'bore', value: -1 })).rejects.toThrow(
    'lower limit is above',
  );
});

test('a tool that throws, hangs, dies or gives nonsense rejects its part, and the next part is judged', async () => {
  const cell = await startCell(wayward);
  expect(causes(await cell.inspect(1, 3, 4, 5, 9))).toEqual([
    'error',
    'error',
    'error',
    'limit',
    null,
  ]);
  await cell.set('timeout_ms', 200);
  expect(causes(await cell.inspect(2))).toEqual(['timeout']);
  await cell.set('timeout_ms', 10_000);
  expect(await cell.inspect(9)).toMatchObject([{ pass: true, code: '=9' }]);
});

test('no part passes with no tool in use, or after a locate that has not found it', async () => {
  const cell = await startCell({ tools: { lamp: { ...lamp, enabled: false } } });
  expect(await cell.inspect(150)).toMatchObject([{ pass: false, reason: 'No tool is set up' }]);
  await cell.set('tools', {
    lamp: { ...lamp, position: 2 },
    part: { type: 'locate', position: 1 },
  });
  expect(await cell.inspect(150)).toMatchObject([
    { pass: false, cause: 'not-located', tools: [{ id: 'part' }] },
  ]);
});

test('parts that overrun the queue and frames that are lost are each a reject, in their turn', async () => {
  const cell = await startCell({ queue_length: 2 });
  for (let count = 0; count < 5; count++) cell.camera.shoot(150);
  cell.camera.hosts[0].count({ failed: 1, missed: 2 });
  await expect
    .poll(() => causes(cell.results))
    .toEqual([null, null, ...Array(3).fill('overrun'), ...Array(3).fill('lost-frame')]);
  expect(await cell.alarms()).toContain('overrun unacknowledged');
});

test('a trigger takes no image from before it, and is a reject if none comes', async () => {
  const cell = await startCell({ trigger: 'command', timeout_ms: 10_000 });
  const line = await cell.services.get(Inspections);
  const before = performance.now() - 1;
  const judged = line.trigger(77);
  await expect
    .poll(() => {
      cell.camera.shoot(10, { exposedAt: before });
      cell.camera.shoot(150);
      return cell.results.length;
    })
    .toBe(1);
  expect(await judged).toMatchObject([{ pass: true, partId: 77 }]);
  await cell.set('timeout_ms', 20);
  expect(await cell.call('inspection.trigger')).toMatchObject({
    pass: false,
    reason: 'No image came within 20 ms',
  });
});

test('nothing is inspected unasked while paused, or while a PLC has the triggers', async () => {
  const cell = await startCell();
  const line = await cell.services.get(Inspections);
  await cell.call('inspection.pause', { paused: true });
  cell.camera.shoot(1);
  await cell.call('inspection.pause', { paused: false });
  line.takeTriggers('plc', true);
  cell.camera.shoot(2);
  await expect(cell.call('inspection.trigger')).rejects.toThrow('The PLC gives the triggers');
  line.takeTriggers('plc', false);
  await cell.inspect(150);
  expect(causes(cell.results)).toEqual([null]);
});

test('a switch of recipe leaves no part uncounted, and counts it for the recipe that it came under', async () => {
  const cell = await startCell({ ...wayward, timeout_ms: 60_000 });
  for (const grey of [9, 2, 2]) cell.camera.shoot(grey);
  await cell.activate('other');
  expect(cell.results).toMatchObject([
    { pass: true, recipeId: 'part' },
    { reason: 'The inspection was stopped', recipeId: 'part' },
    { reason: 'The inspection was stopped', recipeId: 'part' },
  ]);
  await expect(cell.call('inspection.trigger')).rejects.toThrow('has no inspection');
});

test('at rest, a part is inspected once, however long it lies there', async () => {
  const cell = await startCell({ trigger: 'at-rest' });
  for (const grey of [20, 60, 150, 150, 151, 150, 80, 30, 30, 30]) cell.camera.shoot(grey);
  await cell.activate('other');
  expect(cell.results.map(({ tools }) => tools[0].measurements[0].value)).toEqual([150, 30]);
});

test('an overlay comes with its own frame, and a held reject stays until it is let go', async () => {
  const cell = await startCell();
  const viewer = openViewer(cell.connect('frames'));
  await cell.inspect(150);
  viewer.view(cell.device().id, { results: { holdRejects: 0 } });
  expect(await viewer.next()).toMatchObject({ label: '150', overlay: { pass: true }, held: false });
  await cell.inspect(20, 30, 160);
  viewer.credit();
  expect(await viewer.next()).toMatchObject({
    label: '20',
    overlay: { reason: 'Lamp mean 20, limit 100' },
    held: true,
  });
  viewer.view(cell.device().id, { results: { holdRejects: 1 } });
  viewer.credit();
  expect(await viewer.next()).toMatchObject({ label: '160', overlay: { pass: true } });
});

test('a run of rejects, a low yield and a lost camera raise alarms that clear by themselves', async () => {
  const cell = await startCell(
    { alarm_reject_run: 3, alarm_yield_parts: 5, alarm_min_yield: 50 },
    { extensions: [alarms] },
  );
  await cell.inspect(1, 1, 150, 1);
  expect(await cell.alarms()).toEqual([]);
  await cell.inspect(1, 1);
  expect(await cell.alarms()).toEqual(['reject-run unacknowledged', 'low-yield unacknowledged']);
  await cell.inspect(150, 150, 150);
  expect(await cell.alarms()).toEqual(['reject-run cleared', 'low-yield cleared']);

  cell.camera.connecting = () => Promise.reject(new Error('Unplugged.'));
  cell.camera.hosts[0].lost(new Error('Unplugged.'));
  await expect.poll(cell.alarms).toContain('camera-lost unacknowledged');
  cell.camera.connecting = () => undefined;
  await expect.poll(() => cell.camera.hosts.length).toBe(2);
  cell.camera.shoot(150);
  await expect.poll(cell.alarms).toContain('camera-lost cleared');
});

test('the held image is judged again with each change, and is not counted', async () => {
  const cell = await startCell({ trigger: 'command' });
  const { deviceId } = cell;
  const sample = () => cell.call('inspection.sample', { deviceId });
  await expect(cell.call('inspection.takeSample', { deviceId })).rejects.toThrow(
    'has no image yet',
  );
  cell.camera.shoot(150);
  await cell.call('inspection.takeSample', { deviceId });
  await cell.set('tools.look', { type: 'difference', position: 1 });
  await expect.poll(sample).toMatchObject({ taught: [], outcome: { pass: false } });
  await cell.call('inspection.teach', { deviceId, toolId: 'look' });
  expect(await sample()).toMatchObject({ taught: ['look'], outcome: { pass: true } });
  await cell.call('draft.discard', { id: 'part' });
  expect(await cell.call('files.list', { deviceId })).toEqual([]);
  expect(cell.results).toEqual([]);
});

test('a trial shows what the draft and the revision make of the known images', async () => {
  const cell = await startCell({ trigger: 'command' });
  const { deviceId } = cell;
  for (const [grey, label] of [
    [120, 'good'],
    [90, 'good'],
    [210, 'bad'],
  ]) {
    cell.camera.shoot(grey);
    await cell.call('inspection.takeSample', { deviceId });
    await cell.call('inspection.mark', { deviceId, label });
  }
  await cell.set('tools.lamp.limits.mean', { min: 80, max: 220 });
  const tried = await cell.call('inspection.try', { deviceId });
  expect(
    tried.map(({ name, known, committed, draft }) => [name, known, committed.pass, draft.pass]),
  ).toEqual([
    ['210', 'bad', false, true],
    ['90', 'good', false, true],
    ['120', 'good', true, true],
  ]);
  await cell.call('inspection.mark', { deviceId, image: tried[0].image, label: null });
  expect(await cell.call('inspection.try', { deviceId })).toHaveLength(2);
  await expect(
    cell.call('inspection.takeSample', { deviceId, image: 'known:../../x' }),
  ).rejects.toThrow('no such known image');
});
