import { expect, test } from 'vitest';
import { startCell } from './cell.fixture.ts';

test('the held image stays when another panel opens the inspection, or a device is edited', async () => {
  const cell = await startCell({ trigger: 'command' });
  const { deviceId } = cell;
  const held = async () => (await cell.call('inspection.sample', { deviceId }))?.name;
  const open = () => cell.call('inspection.takeSample', { deviceId, ifNone: true });
  cell.camera.shoot(150);
  await open();
  cell.camera.shoot(20);
  await open();
  await cell.call('draft.renameDevice', { deviceId: cell.device().id, name: 'Side' });
  await cell.call('draft.renameDevice', { deviceId, name: 'Final check' });
  await cell.set('timeout_ms', 5000);
  await cell.call('draft.discard', { id: 'part' });
  expect(await held()).toBe('150');
  await cell.call('inspection.takeSample', { deviceId });
  expect(await held()).toBe('20');
});

test('a copy of a tool is taught by a copy of its file, and one undo takes both back', async () => {
  const cell = await startCell({ trigger: 'command', tools: { look: { type: 'difference' } } });
  const call = (name, input) => cell.call(name, { deviceId: cell.deviceId, ...input });
  const verdicts = async () =>
    (await call('inspection.sample')).outcome.tools.map(({ pass }) => pass);
  cell.camera.shoot(150);
  await call('inspection.takeSample');
  await call('inspection.teach', { toolId: 'look' });
  await expect(call('draft.copyFile', { from: 'none', path: 'b' })).rejects.toThrow('no file');

  await call('draft.copyFile', { from: 'look.taught', path: 'twin.taught', step: 'copy' });
  const changes = [{ path: ['tools', 'twin'], value: { type: 'difference', name: 'Twin' } }];
  await call('draft.editDevice', { changes, step: 'copy' });
  await expect.poll(verdicts).toEqual([true, true]);
  await call('draft.undo', { step: 'copy' });
  await expect.poll(verdicts).toEqual([true]);
  expect(await call('files.list')).toMatchObject([{ path: 'look.taught' }]);
});

test('undo brings a removed tool back taught, and takes back Teach anew', async () => {
  const cell = await startCell({
    trigger: 'command',
    timeout_ms: 60_000,
    tools: { look: { type: 'difference' } },
  });
  const { deviceId } = cell;
  const call = (name, input) => cell.call(name, { deviceId, ...input });
  const taughtParts = async () =>
    (await call('inspection.sample')).outcome.tools[0]?.measurements.find(
      ({ name }) => name === 'taught_parts',
    )?.value;
  cell.camera.shoot(150);
  await call('inspection.takeSample');
  await call('inspection.teach', { toolId: 'look' });
  await call('inspection.teach', { toolId: 'look', add: true });
  await call('inspection.teach', { toolId: 'look', step: 'anew' });
  expect(await taughtParts()).toBe(1);
  await call('draft.undo', { step: 'anew' });
  await expect.poll(taughtParts).toBe(2);

  await call('draft.editDevice', { changes: [{ path: ['tools', 'look'] }], step: 'remove' });
  await call('draft.removeFile', { path: 'look.taught', step: 'remove' });
  await expect.poll(taughtParts).toBeUndefined();
  await call('draft.undo', { step: 'remove' });
  await expect.poll(taughtParts).toBe(2);
  await call('draft.redo', { step: 'remove' });
  expect(await call('files.list')).toEqual([]);
});
