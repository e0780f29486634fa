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
