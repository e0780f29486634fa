import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../../test/scratch.ts';
import { upload } from '../../../../../test/transfers.ts';
import { Shutters } from '../../../imaging/camera/shutters.ts';
import { halfOf, texture, tiff } from '../../../imaging/codecs/files.fixture.ts';
import { Collections } from '../../../imaging/collections.ts';
import { startPlcCell } from '../plc-cell.fixture.ts';

function start(files, params) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return startPlcCell(
    { type: 'file-camera', params: { folder, ...params } },
    { timeout_ms: 20_000 },
  );
}

const whole = await texture().jpeg().toBuffer();
/** Grey 150 of 255, if it has 12 bits. */
const untagged = (value = 2409) => tiff({ rows: Array(8).fill(Array(8).fill(value)), bits: 16 });

test('a damaged file is a lost frame, and its part does not get the next image', async () => {
  const files = { '1.jpg': whole, '2.jpg': halfOf(whole), '3.pgm': 'P2 2 2 255 150 150 150 150' };
  const cell = await start(files, { interval_ms: 60_000 });
  await cell.reaches({ state: 'running' });
  await cell.command('pause');
  for (const partId of [1, 2]) await cell.plc.inspect(partId);
  expect(cell.results.map(({ pass, cause }) => [pass, cause])).toEqual([
    [false, 'lost-frame'],
    [true, null],
  ]);
  expect(cell.device().warnings).toEqual([expect.stringMatching(/2\.jpg.*damaged/)]);

  // While it plays, one of any three parts in a row meets the damaged file.
  await cell.edit({ interval_ms: 50 });
  await cell.command('resume');
  const shutters = await cell.services.get(Shutters);
  const causeOfNext = async () => {
    const shot = await shutters.take(cell.device().id, 20_000);
    shot.frame?.release();
    return shot.cause;
  };
  await expect.poll(causeOfNext, { interval: 1 }).toBe('lost-frame');
});

test('the bit depth holds for the line and for stored images, and is asked for while unset', async () => {
  const cell = await start({ 'a.tif': untagged() }, { interval_ms: 20 });
  const deviceId = cell.actors.statuses()[1].id;
  const warnings = () => cell.device().warnings;
  await expect.poll(warnings).toEqual([expect.stringContaining('fit in 12 bits')]);
  expect((await cell.plc.inspect(1)).pass).toBe(false);

  await cell.edit({ bit_depth: 12 });
  await expect.poll(() => cell.frames.at(-1).format).toBe('Mono12');
  expect(warnings()).toEqual([]);
  expect((await cell.plc.inspect(2)).pass).toBe(true);

  const collections = await cell.services.get(Collections);
  await collections.add('parts', 'a.tif', untagged());
  await collections.add('parts', 'b.tif', untagged(5000));
  const tried = await cell.client.call('inspection.try', { deviceId, source: 'collection:parts' });
  const byName = (name) => tried.find(({ image }) => image.endsWith(name));
  expect(byName('a.tif')).toMatchObject({ committed: { pass: false }, draft: { pass: true } });
  expect(byName('b.tif').draft.reason).toContain('more than 12 bits hold');
  await cell.client.call('inspection.takeSample', { deviceId, image: byName('a.tif').image });
  expect((await cell.client.call('inspection.sample', { deviceId })).outcome.pass).toBe(true);

  await cell.edit({ bit_depth: 10 });
  await cell.reaches({ state: 'failed', reason: expect.stringContaining('more than 10 bits') });
});

test('a recipe judges an upload, and checks its known images, at the depth of its camera', async () => {
  const cell = await start({ 'a.tif': untagged() }, { bit_depth: 12 });
  const call = (name, input) => cell.client.call(name, input);
  const deviceId = cell.actors.statuses()[1].id;
  const judge = async (file, more) =>
    call('inspection.judge', { upload: await upload(call, file), recipeId: 'part', ...more });
  expect((await judge(untagged())).pass).toBe(true);
  expect((await judge(untagged(), { bitDepth: 16 })).pass).toBe(false);
  expect((await judge(untagged(1204), { bitDepth: 11 })).pass).toBe(true);

  await (await cell.services.get(Collections)).add('parts', 'a.tif', untagged());
  const [{ image }] = await call('inspection.try', { deviceId, source: 'collection:parts' });
  await call('inspection.mark', { deviceId, image, label: 'good' });
  const wrongAt = async (depth) => {
    await cell.edit({ bit_depth: depth });
    return (await call('inspection.check', { change: { kind: 'draft', id: 'part' } })).wrong;
  };
  expect(await wrongAt(14)).toMatchObject([{ known: 'good' }]);
  expect(await wrongAt(12)).toEqual([]);
});
