import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { skipUnless } from '../../../test/outside.ts';
import { scratchFolder } from '../../../test/scratch.ts';
import { reachStation } from '../core/calls/control.ts';
import { defineExtension } from '../core/extension.ts';
import { StoreSchema } from '../core/store/schema.ts';
import { builtInExtensions } from '../station.ts';
import { RELEASED_DATA, startRecorder } from './recorder.fixture.ts';

function smallDisk(skip) {
  const reason = 'it needs a mount namespace, as npm test makes';
  skipUnless(process.env.SIGHTLINE_TEST_ISOLATED, reason, skip);
  const dataFolder = scratchFolder();
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=12m', 'small', dataFolder]);
  onTestFinished(() => execFileSync('umount', ['--lazy', dataFolder]));
  const filler = join(dataFolder, 'filler');
  return {
    dataFolder,
    fill: () => expect(() => writeFileSync(filler, Buffer.alloc(13e6))).toThrow('ENOSPC'),
    makeRoom: () => rmSync(filler),
  };
}

test('a disk that fills raises alarms while parts go on, and they are saved once there is room', async ({
  skip,
}) => {
  const { dataFolder, fill, makeRoom } = smallDisk(skip);
  const station = await startRecorder({ dataFolder });
  await expect.poll(() => station.alarms()).toEqual(['low-disk']);
  fill();
  // The log may have room for a few.
  const given = [];
  while (!(await station.alarms()).includes('results-unsaved'))
    given.unshift(...(await station.part()).ids);
  expect(await station.health()).toBe('degraded');
  expect((await station.call('results.period')).parts).toMatchObject([{ total: given.length }]);
  makeRoom();
  await expect.poll(() => station.health()).toBe('ok');
  expect(await station.ids()).toEqual(given);
});

test('a station starts on a full disk, twice, gives no id twice, and recovers by itself', async ({
  skip,
}) => {
  const { dataFolder, fill, makeRoom } = smallDisk(skip);
  let station = await startRecorder({ dataFolder });
  await station.part();
  for (const id of [2, 3]) {
    await station.stop();
    fill();
    station = await startRecorder({ dataFolder });
    expect([(await station.part()).ids, await station.health()]).toEqual([[id], 'degraded']);
  }
  expect(await station.ids()).toEqual([1]);
  const rename = () => station.call('recipes.update', { id: 'box', title: 'Crate' });
  await expect(rename()).rejects.toThrow('Nothing was saved');

  makeRoom();
  await vi.waitFor(rename, 10_000);
  await expect.poll(() => station.health()).toBe('ok');
  expect(await station.ids()).toEqual([3, 1]);
  (await vi.waitUntil(() => reachStation(dataFolder), 10_000)).close();
  await expect
    .poll(() => {
      station.log.info('There is room');
      return readFileSync(join(dataFolder, 'logs/sightline.log'), 'utf8');
    })
    .toContain('There is room');
  await station.stop();
  station = await startRecorder({ dataFolder });
  expect(await station.call('recipes.get', { id: 'box' })).toMatchObject({ title: 'Crate' });
});

test("a release's folder starts and inspects on a full disk, and is migrated once there is room", async ({
  skip,
}) => {
  const { dataFolder, fill, makeRoom } = smallDisk(skip);
  cpSync(RELEASED_DATA, dataFolder, { recursive: true });
  fill();
  const later = defineExtension('later', (station) => {
    const migrations = ['CREATE TABLE later (id INTEGER PRIMARY KEY) STRICT'];
    station.contribute(StoreSchema, { create: () => ({ owner: 'later', migrations }) });
  });
  const station = await startRecorder({ dataFolder, extensions: [...builtInExtensions, later] });
  await expect.poll(async () => (await station.call('station.status', {})).state).toBe('running');
  const { resultId } = await station.call('inspection.trigger', {});
  expect(resultId).toBeGreaterThan(57);

  makeRoom();
  await vi.waitFor(() => station.call('recipes.update', { id: 'plate', title: 'Disc' }), 10_000);
  await expect.poll(() => station.health()).toBe('ok');
  const { results } = await station.call('results.list', {});
  expect([results.length, results[0].id]).toEqual([42, resultId]);
});
