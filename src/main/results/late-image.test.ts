import { expect, test } from 'vitest';
import { Codecs } from '../imaging/codecs/codecs.ts';
import { startCell } from '../inspection/cell.fixture.ts';
import results from './extension.ts';

test('a reject that is opened at once gets its image when that is stored, and can be marked', async () => {
  const cell = await startCell({}, { extensions: [results] });
  const codecs = await cell.services.get(Codecs);
  const [gate, encodePng] = [Promise.withResolvers(), codecs.encodePng.bind(codecs)];
  codecs.encodePng = (image) => gate.promise.then(() => encodePng(image));
  const [{ id, deviceId }] = await cell.inspect(20);
  let shown = null;
  cell.client.watch('results.get', { id }, ({ value }) => {
    shown = value;
  });
  await expect.poll(() => shown?.hasImage).toBe(false);
  const early = shown;
  gate.resolve();
  await expect.poll(() => shown.hasImage).toBe(true);
  expect([early.awaitsImage, shown.awaitsImage]).toEqual([true, undefined]);

  const image = { deviceId, image: `result:${id}` };
  expect(await cell.call('inspection.markOf', image)).toEqual({ label: null });
  await cell.call('inspection.mark', { ...image, label: 'bad' });
  expect(await cell.call('inspection.markOf', image)).toEqual({ label: 'bad' });
});
