import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { leavesOf, zeroPage } from '../../../test/damage.ts';
import { scratchFolder } from '../../../test/scratch.ts';
import { decisiveOf } from '../inspection/decide.ts';
import { breachOf, rejectedFor } from '../inspection/reasons.ts';
import { finding, RELEASED_DATA, startRecorder } from './recorder.fixture.ts';

const facts = JSON.parse(readFileSync(join(RELEASED_DATA, '../facts.json'), 'utf8'));
const parts = facts.parts.map((ids) => ids.toSorted((a, b) => a - b));

/** A copy of the release's data folder, after `change` has had its results. */
function released(change = '') {
  const dataFolder = scratchFolder();
  cpSync(RELEASED_DATA, dataFolder, { recursive: true });
  const file = join(dataFolder, 'results/results.db');
  const database = new Database(file).exec(change);
  const rows = database.prepare('SELECT * FROM results').all();
  database.close();
  return { dataFolder, file, rows };
}

/** Copies of the part with the results 16 and 17, a second apart and from before all others. */
const moreParts = (count) => `
  WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${count})
  INSERT INTO results SELECT 100 + 2 * n + id - 16, time - 3600000 - 1000 * n, recipe, revision, draft, device,
    inspection, pass, cause, reason, fault, code, cycle_ms, part_id, layout, readings
  FROM numbers, results WHERE id IN (16, 17);
  UPDATE state SET value = '${101 + 2 * count}' WHERE name = 'last id'`;

test("the release's results become its parts, and keep their sentences, which all get keys", async () => {
  const { dataFolder, rows } = released();
  const station = await startRecorder({ dataFolder });
  const rowOf = (id) => rows.find((row) => row.id === id);
  expect(
    (await station.list()).map((row) => [row.id, row.inspections.map(({ id }) => id)]),
  ).toEqual(parts.map((ids) => [decisiveOf(ids.map(rowOf)).id, ids]).reverse());
  for (const { id, reason, fault } of rows) {
    const result = await station.call('results.get', { id });
    expect(result).toMatchObject({ reason, fault });
    expect([result.reasonPhrase?.key, result.faultPhrase?.key]).not.toContain('text');
  }
  expect((await station.part([11], 'plate')).ids).toEqual([58]);
  const ofPlate = await station.ids({ recipeId: 'plate' });
  await station.call('recipes.update', { id: 'plate', newId: 'disc' });
  expect([await station.ids({ recipeId: 'disc' }), ofPlate.at(-1)]).toEqual([ofPlate, 1]);
});

test('an old fault and a new one of the same kind rank as one', async () => {
  const station = await startRecorder(released());
  const fault = 'Hole diameter too high';
  const countOf = async () =>
    (await station.call('results.faults')).faults
      .filter((it) => it.fault === fault)
      .map(({ count }) => count);
  const [before] = await countOf();
  const measured = { title: 'Diameter', value: 9, unit: 'mm', min: 1, max: 2 };
  const verdict = rejectedFor('limit', breachOf('Hole', measured));
  await station.recorder.begin('plate').finish([finding('Top', 11, verdict)]);
  expect(await countOf()).toEqual([before + 1]);
});

test('the running batch of a recipe with two inspections is counted anew, by the part', async () => {
  const station = await startRecorder(
    released(`UPDATE state SET value = json_object(
      'since', (SELECT strftime('%Y-%m-%dT%H:%M:%fZ', min(time) / 1000.0, 'unixepoch') FROM results), 'batch', 'All',
      'counts', json((SELECT json_group_array(json(counts)) FROM (
        SELECT json_object('recipeId', recipe, 'deviceId', device, 'total', count(*), 'passed', sum(pass),
          'failed', sum(NOT pass), 'meanCycleMs', 1, 'last', json_object('id', max(id), 'pass', json('true'),
          'time', strftime('%Y-%m-%dT%H:%M:%fZ', time / 1000.0, 'unixepoch'), 'reason', NULL, 'code', NULL, 'cycleMs', 1)) AS counts
        FROM results WHERE recipe = 'pair' GROUP BY device)))) WHERE name = 'period'`),
  );
  const rows = await station.list({ recipeId: 'pair', batch: 'All' });
  const failed = rows.filter(({ pass }) => !pass).length;
  const period = await station.call('results.period');
  expect(period.parts).toMatchObject([{ recipeId: 'pair', total: rows.length, failed }]);
  expect(Math.max(...period.counts.map((counts) => counts.failed))).toBeLessThan(failed);
});

test('parts are recorded during a long upgrade, and one that is cut off goes on at the next start', async () => {
  const first = await startRecorder(released(moreParts(20_000)));
  const { ids } = await first.part([11], 'plate');
  expect([ids, first.journal.backlog.isPending]).toEqual([[40_102], true]);
  await first.stop();
  const station = await startRecorder({ dataFolder: first.dataFolder });
  expect((await station.call('results.faults')).total).toBe(parts.length + 20_001);
}, 120_000);

test("a zeroed page of the release's results costs only its own rows", async () => {
  const { dataFolder, file } = released(moreParts(500));
  const leaf = leavesOf(file, 'results').at(20);
  zeroPage(file, leaf.page);
  const station = await startRecorder({ dataFolder });
  const rows = await station.list();
  expect(rows.flatMap(({ inspections }) => inspections)).toHaveLength(1057 - leaf.rows);
  expect(rows.find(({ id }) => id === 2)).toMatchObject({ hasImage: true, batch: 'B-100' });
  expect((await station.call('alarms.list')).map(({ kind }) => kind)).toContain('results-damaged');
});

const SIZE = '4e47687b-4701-449a-ae59-5a3b56876450';
const FINISH = 'fdb82178-3573-4a39-b7ff-455d46102663';

/** The ids in each part that the recipe `pair` gets of these: [device, time, cycle, part id, cause]. */
async function partsFrom(rows, { size = {}, finish = {} } = {}) {
  const start = Date.now() - 3_600_000;
  const values = rows.map(
    ([device, time, cycle, partId = null, cause = null], at) =>
      `(${at + 1}, ${start + time}, 'pair', 9, 0, '${device}', 'A', 1,
        ${cause && `'${cause}'`}, NULL, NULL, NULL, ${cycle}, ${partId}, 1, '[]')`,
  );
  const { dataFolder } = released(`DELETE FROM results; INSERT INTO results VALUES ${values}`);
  const store = new Database(join(dataFolder, 'station.db'));
  const where = "WHERE revision = 1 AND recipe = (SELECT key FROM recipes WHERE id = 'pair')";
  const devices = JSON.parse(store.prepare(`SELECT devices FROM revisions ${where}`).pluck().get());
  for (const device of devices) {
    const changes = { [SIZE]: size, [FINISH]: finish }[device.id];
    device.params = JSON.stringify({ ...JSON.parse(device.params), ...changes });
  }
  devices.push({ ...devices[0], id: 'side', name: 'Side' });
  store.exec(`CREATE TEMP TABLE ninth AS SELECT * FROM revisions ${where}`);
  store.prepare('UPDATE ninth SET revision = 9, devices = ?').run(JSON.stringify(devices));
  store.exec('INSERT INTO revisions SELECT * FROM ninth');
  store.close();
  const station = await startRecorder({ dataFolder });
  return (await station.list()).map((row) => row.inspections.map(({ id }) => id)).reverse();
}

const RUNS_FREE = { trigger: 'continuous' };
const TWO_LANES = { size: RUNS_FREE, finish: { ...RUNS_FREE, camera: 'side' } };

test('the results of two cameras that ran free stay apart, even within one millisecond', async () => {
  const rows = Array.from({ length: 150 }, (_, n) => [
    [SIZE, 200 * n, 40],
    [FINISH, 233 * n, 40],
  ]).flat();
  expect(await partsFrom(rows, TWO_LANES)).toHaveLength(300);
});

test('the results of one free-running frame are one part', async () => {
  const rows = [0, 10].flatMap((time) => [SIZE, FINISH].map((device) => [device, time, 40]));
  expect((await partsFrom(rows, { size: RUNS_FREE, finish: RUNS_FREE })).map(String)).toEqual([
    '1,2',
    '3,4',
  ]);
});

test('two cameras on command make one part of each trigger, also of one without an image', async () => {
  const rows = Array.from({ length: 150 }, (_, n) => [
    n % 7 === 0 ? [SIZE, 200 * n, 3000, null, 'timeout'] : [SIZE, 200 * n + 5, 20],
    [FINISH, 200 * n + 30, 45],
  ]).flat();
  // With one more, a step of the upgrade ends in the middle of a part.
  const found = await partsFrom([...rows, [SIZE, 40_000, 5]], { finish: { camera: 'side' } });
  expect(found).toEqual([...Array.from({ length: 150 }, (_, n) => [2 * n + 1, 2 * n + 2]), [301]]);
});

test.for([[null], [0]])('triggers that cannot be told apart stay apart (id %s)', async ([id]) => {
  const rows = [5, 25].flatMap((time) => [
    [SIZE, time, 50, id],
    [FINISH, time + 25, 50, id],
  ]);
  expect(await partsFrom(rows, { finish: { camera: 'side' } })).toEqual([[1], [2], [3], [4]]);
});
