import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/scratch.ts';
import { phrase } from '../../shared/phrase.ts';
import { Store } from '../core/store/store.ts';
import { rejectedFor } from '../inspection/reasons.ts';
import { finding, setClock, startRecorder } from './recorder.fixture.ts';
import { openDatabase } from './store/database.ts';
import { TermReader, TermWriter } from './store/terms.ts';

/** The total and the rejects, by each way of counting. */
async function countsOf(station, filter) {
  const rows = await station.list(filter);
  const lines = await station.csv(filter);
  const { total, faults } = await station.call('results.faults', filter);
  const slots = await station.call('results.tally', { ...filter, origin: 0, slotMs: 1e13 });
  const sum = (list, field) => list.reduce((all, row) => all + row[field], 0);
  const ways = [
    [rows.length, rows.filter(({ pass }) => !pass).length],
    [lines.length, lines.filter(({ verdict }) => verdict === 'fail').length],
    [total, sum(faults, 'count')],
    [sum(slots, 'total'), sum(slots, 'failed')],
  ];
  expect(ways).toEqual(ways.map(() => ways[0]));
  return ways[0];
}

test('five rejected parts of two inspections are five, however they are counted', async () => {
  const station = await startRecorder();
  for (let count = 0; count < 5; count++) await station.part([11, 13]);
  expect(await countsOf(station, {})).toEqual([5, 5]);
  expect(await countsOf(station, { inspection: 'Top' })).toEqual([5, 0]);
  expect(await countsOf(station, { inspection: 'device-Side' })).toEqual([5, 5]);
  expect(await station.call('results.period')).toMatchObject({
    parts: [{ recipeId: 'box', total: 5, passed: 0, failed: 5, last: { id: 10, pass: false } }],
    counts: [{ passed: 5 }, { failed: 5 }],
  });
});

test('a part is shown by its decisive result, and leads to the others', async () => {
  const station = await startRecorder();
  await station.call('results.newBatch', { batch: 'Order 7' });
  const findings = [finding('Top', 11, { code: 'LOT5' }), finding('Side', 13)];
  expect(await station.recorder.begin('box').finish(findings)).toEqual({
    ids: [1, 2],
    batch: 'Order 7',
  });
  const inspections = [
    { id: 1, inspection: 'Top', pass: true },
    { id: 2, inspection: 'Side', pass: false },
  ];
  expect(await station.list({ code: 'OT5' })).toMatchObject([
    { id: 2, code: 'LOT5', batch: 'Order 7', inspections },
  ]);
  expect(await station.call('results.get', { id: 1 })).toMatchObject({ pass: true, inspections });
  expect(await station.csv()).toMatchObject([
    { id: '2', batch: 'Order 7', 'Top/Bore.size (mm)': '11', 'Side/Bore.size (mm)': '13' },
  ]);
  expect(await station.csv({ inspection: 'Top' })).toMatchObject([{ 'Bore.size (mm)': '11' }]);
  const trend = await station.call('results.trend', { key: 'Side/Bore.size (mm)' });
  expect(trend.points).toMatchObject([{ id: 2, value: 13 }]);
});

test('a part under way at New batch stays in the batch in which it began', async () => {
  const station = await startRecorder();
  await station.call('results.newBatch', { batch: 'A' });
  const underWay = station.recorder.begin('box');
  await station.call('results.newBatch', { batch: 'B' });
  expect((await underWay.finish([finding('Top', 9)])).batch).toBe('A');
  expect(await station.call('results.period')).toMatchObject({
    parts: [],
    newest: { recipeId: 'box', last: { id: 1, pass: false } },
  });
  for (let count = 0; count < 3; count++) await station.part();

  const { batchId, parts } = await station.call('results.period');
  expect(parts).toMatchObject([{ total: 3, failed: 0 }]);
  expect(await countsOf(station, { batchId })).toEqual([3, 0]);
  expect(await countsOf(station, { batch: 'A' })).toEqual([1, 1]);
  const named = (await station.call('results.periods')).filter(({ batch }) => batch);
  expect(named).toMatchObject([
    { batch: 'B', batchId, to: null },
    { batch: 'A', to: expect.any(String) },
  ]);
});

test('counts begin anew with a shift unless the batch has a name, and a part stays in its shift', async () => {
  const at = (hour, minute) => new Date(2026, 2, 1, hour, minute);
  const flags = { results: { shifts: ['00:00', '00:08', '22:00'] } };
  setClock(at(23, 58));
  const station = await startRecorder({ flags });
  const underWay = station.recorder.begin('box');
  setClock(at(24, 1));
  await underWay.finish([finding('Top', 9)]);
  await station.part();
  expect(await station.call('results.period')).toMatchObject({
    since: at(24, 0).toISOString(),
    parts: [{ total: 1, failed: 0 }],
  });
  expect(await countsOf(station, { shift: at(22, 0).toISOString() })).toEqual([1, 1]);

  await station.call('results.newBatch', { batch: 'Order 7' });
  await station.part();
  setClock(at(24, 9));
  await station.part();
  expect((await station.call('results.period')).parts).toMatchObject([{ total: 2 }]);
  expect(await station.ids({ shift: at(24, 3).toISOString() })).toEqual([3, 2]);
});

test('results follow their recipe through a rename, a deletion and a restore', async () => {
  const station = await startRecorder();
  const recipesOf = async () => (await station.list()).map(({ recipeId }) => recipeId);
  await station.part();
  const underWay = station.recorder.begin('box');
  await station.call('recipes.update', { id: 'box', newId: 'crate' });
  await underWay.finish([finding('Top', 11)]);
  await station.part([11], 'crate');
  expect(await countsOf(station, { recipeId: 'crate' })).toEqual([3, 0]);
  expect(await station.ids({ recipeId: 'box' })).toEqual([]);
  expect((await station.call('results.period')).parts).toMatchObject([
    { recipeId: 'crate', total: 3 },
  ]);

  const { deletedId } = await station.call('recipes.delete', { id: 'crate' });
  expect(await station.ids({ recipeId: 'crate' })).toEqual([3, 2, 1]);
  await station.call('recipes.duplicate', { id: 'lid', newId: 'crate' });
  await station.part([11], 'crate');
  expect(await station.ids({ recipeId: 'crate' })).toEqual([4]);
  const [, gone] = await recipesOf();
  expect([gone, await station.ids({ recipeId: gone })]).toEqual([
    expect.stringMatching(/^crate~/),
    [3, 2, 1],
  ]);
  await station.call('recipes.undelete', { deletedId });
  expect(await recipesOf()).toEqual(['crate', 'crate_1', 'crate_1', 'crate_1']);
});

test('after a backup is restored, a new recipe does not inherit the results of one that it lacks', async () => {
  const station = await startRecorder();
  const store = await station.services.get(Store);
  const backup = join(scratchFolder(), 'backup.db');
  await store.copyTo(backup);
  await station.call('recipes.update', { id: 'box', newId: 'crate' });
  await station.part([11], 'crate');
  await station.call('recipes.duplicate', { id: 'lid', newId: 'cap' });
  await station.part([11], 'cap');

  await store.restore(backup);
  await station.call('recipes.duplicate', { id: 'lid', newId: 'tray' });
  expect((await station.list()).map(({ recipeId }) => recipeId)).toEqual(['cap', 'box']);
});

test('faults are ranked and filtered by key and values, not by their words', async () => {
  const station = await startRecorder();
  const reject = (fault) =>
    station.recorder
      .begin('box')
      .finish([finding('Top', 11, rejectedFor('tool', { reason: fault, fault }))]);
  const worn = (english, tool) => ({ ...phrase('text', english, { tool }), key: 'test.worn' });
  await reject(worn('{tool} is worn', 'Bore'));
  await reject(worn('{tool} has worn out', 'Bore'));
  await reject(worn('{tool} is worn', 'Rim'));
  const { faults } = await station.call('results.faults');
  expect(faults).toMatchObject([
    { count: 2, faultPhrase: { key: 'test.worn', values: { tool: 'Bore' } } },
    { count: 1, fault: 'Rim is worn' },
  ]);
  expect(await station.ids({ faultId: faults[0].faultId })).toEqual([2, 1]);
  expect(await station.ids({ fault: 'Rim is worn' })).toEqual([3]);
});

test('any phrase comes back as it was stored, and those that differ in numbers share a term', () => {
  const database = openDatabase(':memory:');
  const terms = new TermWriter(database, 1);
  const number = fc.integer({ min: -1e6, max: 1e6 }).map((value) => value / 1000);
  const values = fc.record(
    { tool: fc.string(), value: number, limit: number, decimals: fc.nat(6), unused: number },
    { requiredKeys: ['tool'] },
  );
  fc.assert(
    fc.property(values, (given) => {
      const reason = phrase('text', '{limit} {tool} {value}, {limit}', { ...given });
      expect(new TermReader(database).unpack(terms.pack(reason))).toEqual(reason);
    }),
  );
  const [a, b] = [13.5, 14.25].map((value) =>
    terms.pack(finding('Top', value).result.reasonPhrase),
  );
  expect([a, b]).toEqual([
    [a[0], 13.5, 12],
    [a[0], 14.25, 12],
  ]);
});

test("a trend never pools two products' measurements of one name", async () => {
  const station = await startRecorder();
  for (const value of [10.9, 11.1]) await station.part([value], 'box');
  for (const value of [40, 42]) await station.part([value], 'lid');
  const trend = (input) => station.call('results.trend', input);

  const newest = await trend({ key: 'Bore.size (mm)' });
  expect(newest).toMatchObject({ key: 'lid/Bore.size (mm)', mean: 41 });
  expect(newest.available).toMatchObject([{ recipeId: 'lid' }, { recipeId: 'box' }]);
  const ofBox = await trend({ key: 'box/Bore.size (mm)' });
  expect(ofBox.cpk).toBeCloseTo(2.357);
  expect(await trend({ recipeId: 'box', key: ofBox.key })).toMatchObject({
    key: 'Bore.size (mm)',
    cpk: ofBox.cpk,
  });
});

test("the newest part's age is counted from its verdict, whatever the clock says", async () => {
  const station = await startRecorder();
  const ageMs = async () => (await station.call('results.period')).newest.ageMs;
  const before = performance.now();
  await station.recorder
    .begin('box')
    .finish([finding('Top', 11, { time: '2001-01-01T00:00:00Z' })]);
  const first = await ageMs();
  expect(first).toBeLessThanOrEqual(Math.ceil(performance.now() - before));
  await expect.poll(ageMs).toBeGreaterThan(first);
});
