import { expect, test } from 'vitest';
import { openViewer } from '../imaging/viewer.fixture.ts';
import { lamp, startCell } from './cell.fixture.ts';

const inspection = (name, max) => ({
  type: 'inspection',
  name,
  params: { trigger: 'continuous', tools: { lamp: { ...lamp, name, limits: { mean: { max } } } } },
});

test('a camera with two inspections shows the one that rejects, whichever comes last', async () => {
  const both = [{ type: 'manual', params: {} }, inspection('Strict', 100), inspection('Lax', 255)];
  const cell = await startCell({}, { others: { both } });
  await cell.activate('both');
  await expect
    .poll(async () => (await cell.call('station.status')).devices[2].state)
    .toBe('running');
  cell.camera.shoot(150);
  await expect.poll(() => cell.results.length).toBe(2);
  const viewer = openViewer(cell.connect('frames'));
  viewer.view(cell.device().id, { results: {} });
  expect((await viewer.next()).overlay).toMatchObject({
    pass: false,
    reason: 'Strict mean 150, limit 100',
  });
});

test("a part that fails for want of an image takes the last part's overlay away", async () => {
  const cell = await startCell();
  await cell.inspect(150);
  await cell.set('timeout_ms', 20);
  expect(await cell.call('inspection.trigger')).toMatchObject({ pass: false });
  const viewer = openViewer(cell.connect('frames'));
  viewer.view(cell.device().id, { results: {} });
  expect((await viewer.next()).overlay).toBeUndefined();
});
