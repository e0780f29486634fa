import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startStation } from '../../../test/station.ts';
import { Store } from '../core/store/store.ts';
import { cellKnowing } from '../inspection/known.fixture.ts';
import { Known } from '../inspection/known.ts';
import { inspection } from '../line/extension.ts';
import { StationBackups } from './backups.ts';

/** Its newest copy of the store names two known images, of which one has been deleted since. */
async function cellWithCopy() {
  const cell = await cellKnowing();
  const store = await cell.services.get(Store);
  store.backUpSoon();
  await store.backUpIfDue();
  await cell.call('inspection.mark', { deviceId: cell.deviceId, label: null });
  const [{ path }] = (await cell.services.get(StationBackups)).list();
  return { ...cell, copy: readFileSync(path) };
}

test("a station's own copy of the store restores without a known image deleted since", async () => {
  const cell = await cellWithCopy();
  const upload = await cell.upload(cell.copy);
  expect((await cell.call('backups.preview', { upload })).missing).toMatchObject([
    { text: expect.stringContaining('1 of its known images') },
  ]);
  await cell.call('backups.restore', { upload });
  await cell.call('recipes.duplicate', { id: 'part' });
  expect((await cell.services.get(Known)).filesOf(cell.deviceId)).toHaveLength(1);

  const other = await cellKnowing({});
  const refused = other.call('backups.restore', { upload: await other.upload(cell.copy) });
  await expect(refused).rejects.toThrow('lacks 2 of the taught');
});

test('the recovery of a damaged store brings back no known image that was deleted', async () => {
  const { dataFolder, deviceId, stop } = await cellWithCopy();
  await stop();
  writeFileSync(join(dataFolder, 'station.db'), 'no database '.repeat(999));
  const { client, services } = await startStation({ dataFolder, extensions: [inspection] });
  await client.call('store.recover', { choice: 'restore' });
  expect((await services.get(Known)).filesOf(deviceId)).toMatchObject([{ label: 'good' }]);
});
