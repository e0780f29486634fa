import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { downloaded } from '../../../test/transfers.ts';
import { startCell } from '../inspection/cell.fixture.ts';
import results from './extension.ts';
import { Journal } from './journal.ts';
import { tidy } from './upkeep.ts';

async function startRecorded(params, options) {
  const cell = await startCell(params, { extensions: [results], ...options });
  const journal = await cell.services.get(Journal);
  const list = async (filter) => {
    await journal.flush();
    return (await cell.call('results.list', filter)).results;
  };
  return { ...cell, journal, list, tidy: () => tidy(journal, new AbortController().signal) };
}
const ids = (rows) => rows.map(({ id }) => id);
const imagesIn = async (cell) => ids((await cell.list()).filter(({ hasImage }) => hasImage));

test('results, counts and the images of rejects outlast a restart, and the ids go on', async () => {
  const first = await startRecorded();
  await first.call('results.newBatch', { batch: 'Order 7' });
  await first.inspect(150, 20, 160);
  await first.stop();

  const cell = await startRecorded({}, { dataFolder: first.dataFolder });
  await cell.inspect(170);
  expect(ids(await cell.list())).toEqual([4, 3, 2, 1]);
  expect(await imagesIn(cell)).toEqual([2]);
  expect(await cell.call('results.period')).toMatchObject({
    batch: 'Order 7',
    counts: [{ total: 4, passed: 3, failed: 1 }],
  });
  const { pose: _pose, ms: _ms, ...tool } = first.results[1].tools[0];
  expect(await cell.call('results.get', { id: 2 })).toMatchObject({
    time: first.results[1].time,
    revision: 1,
    tools: [tool],
  });
  const png = Buffer.from(await cell.call('results.image', { id: 2 }), 'base64');
  expect((await sharp(png).stats()).channels[0]).toMatchObject({ min: 20, max: 20 });
  const tried = await cell.call('inspection.try', { deviceId: cell.deviceId, source: 'result' });
  expect(tried).toMatchObject([{ image: 'result:2', draft: { pass: false } }]);
});

test('each place of a repeated tool is stored, and has its column and its trend', async () => {
  const region = { shape: 'rectangle', x: 0, y: 0, width: 8, height: 8 };
  const [across, down] = [
    { x: 8, y: 0 },
    { x: 0, y: 0 },
  ];
  const repeat = { pattern: 'grid', columns: 3, rows: 1, across, down };
  const cell = await startRecorded({
    tools: {
      pocket: {
        type: 'brightness',
        name: 'Pocket',
        region,
        repeat,
        limits: { mean: { min: 100 } },
      },
    },
    outputs: ['pocket#3.mean'],
  });
  const data = Uint8Array.from({ length: 24 * 8 }, (_, at) => [150, 20, 170][(at % 24) >> 3]);
  cell.camera.show({ width: 24, height: 8, format: 'Mono8', data });
  await expect.poll(() => cell.list()).toMatchObject([{ reason: 'Pocket 2 mean 20, limit 100' }]);

  expect(cell.results[0].outputs).toEqual([170]);
  const { tools } = await cell.call('results.get', { id: 1 });
  expect(tools[0].places).toEqual(cell.results[0].tools[0].places);
  expect(tools[0].places.map(({ at, pass }) => [...at, pass])).toEqual([
    [1, true],
    [2, false],
    [3, true],
  ]);
  expect(await cell.call('results.trend', { key: 'Pocket#3.mean' })).toMatchObject({ mean: 170 });
  const csv = String(await downloaded(cell.call, await cell.call('results.export', {})));
  const [heading, row] = csv
    .replace(/"[^"]*"/, 'reason')
    .split('\r\n')
    .map((line) => line.split(','));
  const cells = ['Pocket.mean', 'Pocket#1.mean', 'Pocket#3.mean'].map(
    (key) => row[heading.indexOf(key)],
  );
  expect(cells).toEqual(['20', '150', '170']);
});

test('results are filtered, paged and ranked, and a trend has its Cpk', async () => {
  const cell = await startRecorded({ images: 'none' });
  await cell.inspect(140, 150, 160, 20, 30, 250);
  expect(ids(await cell.list({ verdict: 'fail' }))).toEqual([6, 5, 4]);
  expect(ids(await cell.list({ fault: 'Lamp mean too low' }))).toEqual([5, 4]);
  expect([
    await cell.list({ recipeId: 'other' }),
    await cell.list({ to: '2020-01-01T00:00:00Z' }),
  ]).toEqual([[], []]);
  const { next } = await cell.call('results.list', { limit: 4 });
  expect(await cell.call('results.list', { limit: 4, before: next })).toMatchObject({
    results: [{ id: 2 }, { id: 1 }],
    next: null,
  });
  expect(await cell.call('results.faults')).toMatchObject({
    total: 6,
    faults: [
      { fault: 'Lamp mean too low', count: 2 },
      { fault: 'Lamp mean too high', count: 1 },
    ],
  });
  const trend = await cell.call('results.trend', { verdict: 'pass' });
  expect(trend).toMatchObject({
    key: 'Lamp.mean',
    mean: 150,
    deviation: 10,
    points: [{ value: 140, min: 100, max: 200 }, {}, {}],
  });
  expect(trend.cpk).toBeCloseTo(50 / 30, 9);
});

test('in the CSV a read code stays text, and each measurement has its own column', async () => {
  const cell = await startRecorded();
  await cell.inspect(150);
  await cell.set('tools', { odd: { type: 'wayward' } });
  await cell.set('scale', { from: { x: 0, y: 0 }, to: { x: 10, y: 0 }, mm: 1 });
  await cell.inspect(125);
  expect([ids(await cell.list({ code: '12' })), await cell.list({ code: '%' })]).toEqual([[2], []]);
  const csv = String(
    await downloaded(cell.call, await cell.call('results.export', { decimalComma: true })),
  );
  const [heading, ...rows] = csv
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(';'));
  expect(heading[0]).toBe('\ufeffid');
  const column = (name) => rows.map((row) => row[heading.indexOf(name)]);
  expect(['code', 'Lamp.mean', 'Wayward.size (mm)'].map(column)).toEqual([
    ['', "'=125"],
    ['150', ''],
    ['', '12,5'],
  ]);
});

test('the quota by size takes the oldest images before any measurement, and that by age takes both', async () => {
  const cell = await startRecorded({ images: 'all' });
  const quota = async (settings) => {
    writeFileSync(join(cell.dataFolder, 'quota.json'), JSON.stringify({ results: settings }));
    return async () => cell.tidy().then(() => imagesIn(cell));
  };
  const noise = () => crypto.getRandomValues(new Uint8Array(256 * 256));
  for (let count = 0; count < 10; count++) {
    cell.camera.show({ width: 256, height: 256, format: 'Mono8', data: noise() });
    await expect.poll(() => cell.results.length).toBe(count + 1);
  }
  await expect.poll(() => imagesIn(cell)).toHaveLength(10);
  await expect.poll(await quota({ max_gb: 0.0005 })).not.toContain(1);
  expect([await imagesIn(cell), await cell.list()]).toMatchObject([
    expect.arrayContaining([10]),
    { length: 10 },
  ]);
  await expect.poll(await quota({ keep_days: 1e-9 })).toEqual([]);
  expect(await cell.list()).toEqual([]);
  expect(
    readdirSync(cell.journal.folder, { recursive: true }).filter((name) => name.endsWith('.png')),
  ).toEqual([]);
});
