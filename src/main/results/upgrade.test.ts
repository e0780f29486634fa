import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { leavesOf, zeroPage } from '../../../test/damage.ts';
import { scratchFolder } from '../../../test/scratch.ts';
import { breachOf, rejectedFor } from '../inspection/reasons.ts';
import { finding, RELEASED_DATA, startRecorder } from './recorder.fixture.ts';
import { decisiveOf } from './recorder.ts';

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
