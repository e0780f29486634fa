import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { leavesOf, zeroPage } from '../../../test/damage.ts';
import { databaseFileOf } from './files.ts';
import { leftByKill, startRecorder } from './recorder.fixture.ts';
import { scan } from './upkeep.ts';

const fileOf = ({ dataFolder }) => databaseFileOf(join(dataFolder, 'results'));
const setAside = ({ dataFolder }) =>
  readdirSync(dataFolder).filter((name) => name.startsWith('results-damaged-'));

async function stoppedWith(count) {
  const station = await startRecorder();
  await station.call('results.newBatch', { batch: 'Order 7' });
  await Promise.all(Array.from({ length: count }, (_, at) => station.part([at % 2 ? 9 : 11])));
  await station.stop();
  return station;
}

test('one part and a kill, four times over, loses no part and gives no id twice', async () => {
  const given = [];
  let station = await startRecorder();
  for (let round = 0; round < 4; round++) {
    given.unshift(...(await station.part()).ids);
    const dataFolder = leftByKill(station);
    await station.stop();
    station = await startRecorder({ dataFolder });
  }
  expect(new Set(given).size).toBe(4);
  expect(await station.ids()).toEqual(given);
  expect((await station.call('results.period')).parts).toMatchObject([{ total: 4 }]);
});

test('a power cut that takes the log with it gives no id twice', async () => {
  const first = await startRecorder();
  const { ids } = await first.part();
  const dataFolder = leftByKill(first);
  rmSync(`${fileOf({ dataFolder })}-wal`);
  const next = await startRecorder({ dataFolder });
  expect((await next.part()).ids[0]).toBeGreaterThan(ids[0]);
});

test('ids stay reserved through more parts than one reservation holds', async () => {
  const first = await startRecorder();
  for (let round = 0; round < 11; round++)
    await Promise.all(Array.from({ length: 500 }, () => first.part([11, 11])));
  const reserved = readdirSync(first.dataFolder).filter((name) => name.startsWith('result-ids'));
  expect(reserved.map((name) => Number(/\d+$/.exec(name)) > 11_000)).toEqual([true]);
});

test('a disk that hangs holds the line up once, is an alarm, and loses nothing', async () => {
  const station = await startRecorder();
  const blocker = new Database(fileOf(station));
  onTestFinished(() => blocker.close());
  blocker.exec('BEGIN IMMEDIATE');
  expect([(await station.part()).ids, (await station.part()).ids]).toEqual([[1], [2]]);
  expect([await station.alarms(), await station.health()]).toEqual([
    ['results-unsaved'],
    'degraded',
  ]);
  blocker.exec('ROLLBACK');
  await expect.poll(() => station.ids()).toEqual([2, 1]);
  expect([await station.alarms(), await station.health()]).toEqual([[], 'ok']);
});

test.for([
  ['a write', 'findings', -1, (station) => station.part()],
  ['a read', 'findings', 3, (station) => station.list()],
  ['the quota', 'parts_by_time', 0, (station) => station.tidy().catch(() => undefined)],
  ['the search after the start', 'findings', 3, (station) => station.start()],
  ['the search, in an index', 'parts_by_batch', 0, (station) => station.start()],
])('a zeroed page that %s finds costs only its own rows', async ([, tree, place, find]) => {
  const { dataFolder } = await stoppedWith(300);
  const leaf = leavesOf(fileOf({ dataFolder }), tree).at(place);
  zeroPage(fileOf({ dataFolder }), leaf.page);

  const station = await startRecorder({ dataFolder, start: false });
  await find(station);
  const alarms = () => station.call('alarms.list');
  await expect.poll(alarms).toMatchObject([{ kind: 'results-damaged' }]);
  const [id] = (await station.part()).ids;
  const rows = await station.list();
  expect(rows).toHaveLength(id - (tree === 'findings' ? leaf.rows : 0));
  expect(rows[0].id).toBe(id);
  expect(rows.find(({ id }) => id === 2)).toMatchObject({
    recipeId: 'box',
    batch: 'Order 7',
    reason: 'Bore size 9 mm, limit 10',
  });
  expect((await station.call('results.period')).parts).toMatchObject([{ total: id }]);
  expect([setAside(station).length, await station.health()]).toEqual([1, 'ok']);
});

/** A station that has brought back what it can after the first page of each tree was zeroed. */
async function salvagedWithout(trees, { dataFolder }) {
  const leaves = trees.map((tree) => leavesOf(fileOf({ dataFolder }), tree)[0]);
  for (const { page } of leaves) zeroPage(fileOf({ dataFolder }), page);
  const station = await startRecorder({ dataFolder });
  await expect.poll(station.alarms).toEqual(['results-damaged']);
  await station.journal.backlog.done();
  return { ...station, lost: leaves[0].rows };
}

test.for([
  [['parts'], () => /All 300 have been brought back\.$/],
  [['findings'], (lost) => `Brought back: ${300 - lost}. Lost: ${lost}.`],
  [['findings', 'findings_by_part'], (lost) => `Brought back: ${300 - lost}. How many were lost`],
  [['terms'], () => /All 300 have been brought back\. Some .* lost/],
])(
  'after damage to %s the alarm tells the loss until it is acknowledged',
  async ([trees, told]) => {
    const station = await salvagedWithout(trees, await stoppedWith(300));
    await station.tidy();
    const [{ key, message, active }] = await station.call('alarms.list');
    expect(message).toMatch(told(station.lost));
    expect(active).toBe(true);
    await station.call('alarms.acknowledge', { keys: [key] });
    await station.tidy();
    expect(await station.call('alarms.list')).toEqual([]);
  },
);

test('parts whose recipe ids were lost get them from the recipe store', async () => {
  const first = await startRecorder();
  await first.part([11], 'box');
  await first.part([11], 'lid');
  await first.call('recipes.delete', { id: 'lid' });
  await first.call('results.newBatch', { batch: 'Next' });
  await first.stop();
  const station = await salvagedWithout(['recipes'], first);
  expect(await station.list()).toMatchObject([{ recipeId: 'lid' }, { recipeId: 'box' }]);
  expect(await station.ids({ recipeId: 'box' })).toEqual([1]);
});

test('rejects whose reasons were lost are ranked as one, which lists them all', async () => {
  const first = await startRecorder();
  for (const value of [9, 13, 11]) await first.part([value]);
  await first.stop();
  const station = await salvagedWithout(['terms'], first);
  const { faults } = await station.call('results.faults');
  expect(faults).toMatchObject([{ count: 2, faultPhrase: { key: 'results.reason-lost' } }]);
  expect(await station.ids({ faultId: faults[0].faultId })).toEqual([2, 1]);
  expect(await station.ids({ fault: faults[0].fault })).toEqual([2, 1]);
});

test('the search for damage goes through a sound database without a word', async () => {
  const station = await startRecorder({ dataFolder: (await stoppedWith(2500)).dataFolder });
  await scan(station.journal, new AbortController().signal);
  expect([await station.alarms(), setAside(station)]).toEqual([[], []]);
});

test('a salvage that a stop has cut off is finished at the next start', async () => {
  const { dataFolder } = await stoppedWith(900);
  zeroPage(fileOf({ dataFolder }), leavesOf(fileOf({ dataFolder }), 'parts')[0].page);
  const first = await startRecorder({ dataFolder, start: false });
  await expect(
    first.journal.database.read('recount', { batchId: first.journal.period.batchId, lastId: 900 }),
  ).rejects.toThrow('damaged');
  await first.stop();
  expect(readdirSync(join(dataFolder, setAside(first)[0]))).toContain('unsalvaged');
  expect(await (await startRecorder({ dataFolder })).ids()).toHaveLength(900);
});

test('a file that is no database is set aside, and the ids go on', async () => {
  const { dataFolder } = await stoppedWith(3);
  writeFileSync(fileOf({ dataFolder }), 'Not a database. '.repeat(500));
  const station = await startRecorder({ dataFolder });
  await station.part();
  expect(await station.ids()).toEqual([4]);
  expect(await station.call('alarms.list')).toMatchObject([
    { kind: 'results-damaged', message: expect.stringContaining(setAside(station)[0]) },
  ]);
});
