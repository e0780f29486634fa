import { expect, test } from 'vitest';
import { downloaded, upload } from '../../../test/transfers.ts';
import results from '../results/extension.ts';
import { setClock } from '../results/recorder.fixture.ts';
import { defineExtension, InspectionTool, z } from '../sdk.ts';
import { startCell } from './cell.fixture.ts';

const witness = defineExtension('witness', (station) => {
  station.contribute(InspectionTool, {
    create: () => ({
      type: 'witness',
      title: 'Witness',
      description: '',
      params: z.object({}),
      measurements: {},
      readsNoCode: true,
      entry: `${import.meta.dirname}/wayward.worker.fixture.ts`,
    }),
  });
});

test('a tool gets the time and the sent text of its part, also when the image is judged again', async () => {
  const cell = await startCell(
    {
      trigger: 'command',
      images: 'all',
      timeout_ms: 60_000,
      tools: { witness: { type: 'witness' } },
    },
    { extensions: [results, witness], onTrigger: (camera) => camera.shoot(150) },
  );
  const { deviceId } = cell;
  await expect.poll(async () => (await cell.status()).state).toBe('running');
  await expect(cell.call('inspection.trigger', { text: 'x'.repeat(1001) })).rejects.toThrow('1000');
  const report = await cell.call('inspection.trigger', { text: 'L7' });
  const seen = `L7 at ${cell.results[0].time}`;
  const reason = `Witness: ${seen}`;
  expect(report).toMatchObject({ code: null, texts: [{ tool: 'Witness', text: seen }], reason });
  expect(cell.results[0].fault).toBe('Witness: It has seen a part');

  const image = `result:${report.resultId}`;
  await expect
    .poll(async () => (await cell.call('results.get', { id: report.resultId })).hasImage)
    .toBe(true);
  setClock(Date.now() + 3_600_000);
  for (const source of [{}, { image }]) {
    await cell.call('inspection.takeSample', { deviceId, ...source });
    expect((await cell.call('inspection.sample', { deviceId })).outcome.reason).toBe(reason);
  }
  await cell.call('inspection.mark', { deviceId, image, label: 'bad' });
  for (const source of ['result', 'known'])
    expect(await cell.call('inspection.try', { deviceId, source })).toMatchObject([
      { draft: { reason } },
    ]);

  const { download } = await cell.call('recipes.export', { ids: ['part'] });
  const { recipes } = await cell.call('imports.apply', {
    upload: await upload(cell.call, await downloaded(cell.call, download)),
    recipes: [{ id: 'part', choice: 'keep-both' }],
  });
  for (const { id } of [...recipes, await cell.call('recipes.duplicate', { id: 'part' })]) {
    const { devices } = await cell.call('recipes.get', { id });
    expect(await cell.call('inspection.try', { deviceId: devices[1].id })).toMatchObject([
      { draft: { reason } },
    ]);
  }
});
