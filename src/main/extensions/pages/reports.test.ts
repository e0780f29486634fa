import { expect, test } from 'vitest';
import { lamp, startCell } from '../../inspection/cell.fixture.ts';
import results from '../../results/extension.ts';
import { finding, startRecorder } from '../../results/recorder.fixture.ts';
import simulated from '../cameras/simulated/index.ts';
import pages from './index.ts';
import { startPages } from './pages.fixture.ts';

const words = (html) =>
  html
    .replace(/^.*<body>/s, '')
    .replaceAll(/<[^>]+>/g, ' ')
    .replaceAll(/\s+/g, ' ');
const start = (params) => startCell(params, { extensions: [results, pages] });

test("a batch's report has its counts, chart, reasons with images, alarms and recipe changes", async () => {
  const { call, inspect } = await start({ alarm_reject_run: 2 });
  await inspect(10);
  await call('results.newBatch', { batch: '<b>7' });
  await inspect(150, 250, 250, 50, 150, 150, 150);
  await call('recipes.activate', { id: 'other' });
  const report = async (input) => (await call('reports.period', input)).html;
  await expect
    .poll(async () => words(await report({})))
    .toContain('Total 7 Pass 4 Fail 3 Yield 57.1 %');
  await expect.poll(async () => (await report({})).match(/<img/g)).toHaveLength(3);

  const { fileName, html } = await call('reports.period', { lang: 'de' });
  expect(fileName).toBe('report-_b_7.html');
  const text = words(html);
  expect(text).toContain('Charge &lt;b&gt;7');
  expect(text).toContain('Gutquote 57,1 %');
  expect(text).toMatch(
    /Lamp: Mittelwert zu hoch 2 28,6 % #\d.*Lamp: Mittelwert zu niedrig 1 14,3 %/,
  );
  expect(text).toContain('Hoch Check: 2 oder mehr Teile in Folge waren Ausschuss.');
  expect(text).toMatch(/Rezeptänderungen .* Wechsel other/);
  expect(html).toMatch(/<svg.*<circle cx="[\d.]+" cy="[\d.]+"/s);
  expect(html).not.toMatch(/(src|href)="(?!data:)/);
  expect(words(await report({ recipeId: 'other' }))).toContain('No part was inspected');
});

test('a report counts the parts that began in its batch, as Run does', async () => {
  const station = await startRecorder({ extensions: [results, pages] });
  const report = async (input) => words((await station.call('reports.period', input)).html);
  await station.call('results.newBatch', { batch: 'A' });
  const underWay = station.recorder.begin('box');
  await station.call('results.newBatch', { batch: 'B' });
  await underWay.finish([finding('Top', 11)]);
  for (let count = 0; count < 5; count++) await station.part([11, 13]);

  expect(await report({})).toContain('Total 5 Pass 0 Fail 5 Yield 0.0 %');
  expect(await report({ inspection: 'device-Top' })).toContain('· Top Total 5 Pass 5');
  const periods = await station.call('results.periods');
  const { batchId, from, to } = periods.find(({ batch }) => batch === 'A');
  for (const input of [{ batchId }, { from, to }])
    expect(await report(input)).toMatch(/Batch A .* Total 1 Pass 1/);
  const [{ time }] = await station.list();
  const ofShift = await station.ids({ shift: time });
  expect(await report({ shift: time })).toContain(`Total ${ofShift.length} `);
  await expect(report({ batchId: 7 })).rejects.toMatchObject({ code: 'not_found' });
});

test('a report of any length renders, and one that ends before it begins is refused', async () => {
  const { call, inspect } = await start();
  await inspect(150);
  const report = (from, to) => call('reports.period', { from, to });
  await expect
    .poll(async () => words((await report('2001-01-01T00:00:00Z')).html))
    .toContain('Total 1 Pass 1');
  expect((await report('2001-01-01T00:00:00Z', '2001-01-01T00:00:00Z')).html).toContain('No part');
  await expect(report('2002-01-01T00:00:00Z', '2001-01-01T00:00:00Z')).rejects.toThrow(
    'ends before it begins',
  );
});

test('a recipe sheet has the committed settings with their units, and tells of a draft', async () => {
  const { call, set } = await start({
    timeout_ms: 900,
    tools: { lamp: { ...lamp, limits: { mean: { min: 99.5 } } } },
  });
  await set('timeout_ms', 700);
  const text = words((await call('reports.recipe', { id: 'part', lang: 'es' })).html);
  expect(text).toContain('Esta receta tiene un borrador');
  expect(text).toContain('Inspeccionar Cada imagen');
  expect(text).toContain('Tiempo límite 900 ms');
  expect(text).toMatch(/Lamp .*Media, mínimo 99,5/);
});

test('a recipe sheet words a number that has a meaning of its own', async () => {
  const camera = { type: 'simulated-camera', name: 'Top', params: { height: 600 } };
  const recipes = [{ id: 'top', title: 'Top', devices: [camera] }];
  const { call } = await startPages({}, { extensions: [simulated], recipes });
  const text = words((await call('reports.recipe', { id: 'top' })).html);
  expect(text).toContain('Width Whole sensor Height 600 px');
});

test('a report takes each filter of the list, names it, and claims no yield of chosen verdicts', async () => {
  const station = await startRecorder({ extensions: [results, pages] });
  const report = async (input) => words((await station.call('reports.period', input)).html);
  await station.call('results.newBatch', { batch: 'A' });
  const parts = [
    [11, 'LOT1'],
    [13, 'LOT1'],
    [9, 'LOT2'],
    [9, 'LOT2'],
  ];
  for (const [value, code] of parts)
    await station.recorder.begin('box').finish([finding('Top', value, { code })]);
  const [{ faultId }] = (await station.call('results.faults')).faults;
  const { batchId } = await station.call('results.period');

  expect(await report({ code: 'OT1' })).toMatch(/code contains “OT1”.* Total 2 Pass 1 .* 50.0 %/);
  expect(await report({ text: 'OT 1' })).toMatch(/text that contains “OT 1”.* Total 2 Pass 1 /);
  expect(await report({ faultId })).toMatch(
    /Only rejects for “Bore size too low”.* Total 2 Pass 0/,
  );
  const rejects = await report({ verdict: 'fail' });
  expect(rejects).toMatch(/Only rejects.* Total 3 Pass 0/);
  expect(rejects).not.toContain('Yield');
  expect(await report({ batchId, from: '2001-01-01T00:00:00Z' })).toMatch(/Batch A .* Total 4/);
  expect(await report({ batchId, to: '2001-01-01T00:00:00Z' })).toMatch(
    /Only parts up to .*2001.* Total 0 .* fits this filter/,
  );
});

test('a report says what a commit changed, and lists a new number', async () => {
  const { call, set } = await start();
  await set('tools.lamp.limits.mean.max', 180.5);
  await call('draft.commit', { id: 'part' });
  await set('tools.lamp', undefined);
  await call('draft.commit', { id: 'part' });
  await call('recipes.update', { id: 'other', number: 40 });
  const text = words((await call('reports.period', { lang: 'de' })).html);
  expect(text).toMatch(
    /Check › Lamp › Mittelwert, höchstens: 200 → 180,5 .* Check › Lamp entfernt/,
  );
  expect(text).toContain('Nummer geändert Nummer für die SPS: 2 → 40');
});
