import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { pino } from 'pino';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/scratch.ts';
import { lampStation } from '../../recipes/lamp.fixture.ts';
import { NoticeBoard } from '../notices.ts';
import { StationStore } from './store.ts';

const open = (folder, ...migrations) =>
  StationStore.open(
    folder,
    [{ owner: 'test', migrations }],
    new NoticeBoard(pino({ enabled: false })),
  );
const first = 'CREATE TABLE t (a); INSERT INTO t VALUES (1)';
const backupsIn = (folder) =>
  readdirSync(join(folder, 'backups'))
    .sort()
    .map((name) => join(folder, 'backups', name));

test('the store writes ahead and syncs fully', async () => {
  const store = await open(scratchFolder(), first);
  expect(store.sql('PRAGMA journal_mode').get()).toEqual({ journal_mode: 'wal' });
  expect(store.sql('PRAGMA synchronous').get()).toEqual({ synchronous: 2 });
  await store.close();
});

describe('migrations', () => {
  test('run once, after a backup of the old shape', async () => {
    const folder = scratchFolder();
    await (await open(folder, first)).close();
    await (await open(folder, first, 'UPDATE t SET a = a + 1')).close();
    const store = await open(folder, first, 'UPDATE t SET a = a + 1');
    expect(store.sql('SELECT a FROM t').all()).toEqual([{ a: 2 }]);
    await store.close();
    const backups = backupsIn(folder).map((file) => new Database(file));
    expect(backups.map((backup) => backup.prepare('SELECT a FROM t').get())).toEqual([{ a: 1 }]);
  });

  test('one that fails leaves the old version whole', async () => {
    const folder = scratchFolder();
    await (await open(folder, first)).close();
    await expect(open(folder, first, 'DELETE FROM t', 'NONSENSE')).rejects.toThrow('syntax error');
    const store = await open(folder, first);
    expect(store.sql('SELECT a FROM t').all()).toEqual([{ a: 1 }]);
    await store.close();
  });

  test('one that fails at each start leaves one backup, not one for each', async () => {
    const folder = scratchFolder();
    await (await open(folder, first)).close();
    for (let start = 0; start < 3; start++)
      await expect(open(folder, first, 'NONSENSE')).rejects.toThrow('syntax error');
    expect(backupsIn(folder)).toHaveLength(1);
  });

  test("a newer version's store is refused", async () => {
    const folder = scratchFolder();
    await (await open(folder, first, 'SELECT 1')).close();
    await expect(open(folder, first)).rejects.toThrow('A newer Sightline wrote this data folder');
  });
});

describe('a damaged store', () => {
  async function committedAt77() {
    const station = await lampStation();
    await station.set(77);
    await station.call('draft.commit', { id: 'a' });
    await station.stop();
    return { dataFolder: station.dataFolder, file: join(station.dataFolder, 'station.db') };
  }

  test.each([
    ['overwritten', (file) => writeFileSync(file, 'no database '.repeat(999))],
    ['cut short', (file) => truncateSync(file, 9000)],
    ['zeroed within', (file) => writeFileSync(file, readFileSync(file).fill(0, 8192, 20_000))],
    ['emptied', (file) => truncateSync(file, 0)],
  ])('%s is set aside and reported until the backup is restored', async (_, damage) => {
    const { dataFolder, file } = await committedAt77();
    damage(file);
    const damaged = readFileSync(file);
    await (await lampStation({ dataFolder })).stop();

    const station = await lampStation({ dataFolder });
    expect((await station.status()).notices[0].message).toMatch(/was damaged.*can be restored/);
    expect(await station.call('recipes.list')).toEqual([]);
    const { setAsideAs } = await station.call('store.recovery');
    expect(readFileSync(join(setAsideAs, 'station.db')).equals(damaged)).toBe(true);

    await station.call('store.recover', { choice: 'restore' });
    expect(station.lit()).toEqual({ ring: 77, bar: 20 });
    await station.set(78);
    await station.stop();
    const restored = await lampStation({ dataFolder });
    expect([restored.lit().ring, (await restored.status()).notices]).toEqual([78, []]);
  });

  test('a missing file is reported too, and a damaged backup is passed over', async () => {
    const { dataFolder, file } = await committedAt77();
    rmSync(file);
    truncateSync(backupsIn(dataFolder).at(-1), 5000);
    const station = await lampStation({ dataFolder });
    expect(await station.call('store.recovery')).toMatchObject({ reason: 'the file is missing' });
    await station.call('store.recover', { choice: 'restore' });
    expect(station.lit().ring).toBe(10);
  });

  test('with no backup the user can go on with an empty store', async () => {
    const { dataFolder, file } = await committedAt77();
    writeFileSync(file, 'no database '.repeat(999));
    rmSync(join(dataFolder, 'backups'), { recursive: true });
    const station = await lampStation({ dataFolder });
    await expect(station.call('store.recover', { choice: 'restore' })).rejects.toThrow(
      'no good backup',
    );
    await station.call('store.recover', { choice: 'start-empty' });
    expect(await station.status()).toMatchObject({ state: 'idle', notices: [] });
  });
});
