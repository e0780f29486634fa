import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../../test/outside.ts';
import { scratchFolder } from '../../../../../test/scratch.ts';
import { Shutters } from '../../../imaging/camera/shutters.ts';
import { inNaturalOrder, resolveFolder } from '../../../imaging/replay/folder.ts';
import { startCameras } from '../../../imaging/station.fixture.ts';
import { cameraType, defineExtension, playImages, z } from '../../../sdk.ts';
import fileCamera from './index.ts';

async function addImages(folder, ...names) {
  const create = { width: 4, height: 4, channels: 3, background: 'grey' };
  for (const name of names) {
    const format = name.split('.').at(-1).toLowerCase();
    writeFileSync(join(folder, name), await sharp({ create }).toFormat(format).toBuffer());
  }
  return folder;
}

async function start(params) {
  const device = { type: 'file-camera', params: { interval_ms: 10, ...params } };
  const station = await startCameras([fileCamera], { a: [device] });
  return {
    ...station,
    shown: () => station.frames.map(({ label }) => label),
    ends: () => expect.poll(async () => (await station.state()).waiting).toBe('ended'),
  };
}

test('it plays in natural order whatever the endings, and skips and reports a bad file', async () => {
  const folder = await addImages(scratchFolder(), '10.PNG', '2.jpeg', '1.Tif', 'ä [1].webp');
  for (const name of ['3.png', '._2.jpeg', 'notes.txt']) writeFileSync(join(folder, name), 'text');
  mkdirSync(join(folder, '4.png'));
  const { shown, ends, device, command, edit } = await start({ folder, loop: false });
  const all = ['1.Tif', '2.jpeg', '10.PNG', 'ä [1].webp'];
  await ends();
  expect(shown()).toEqual(all);
  expect(device()).toMatchObject({
    state: 'running',
    warnings: ['3.png was skipped. It is not a PNG, JPEG, TIFF, WebP, BMP, PGM or PPM image.'],
  });

  await addImages(folder, '3.png');
  await command('resume');
  await ends();
  expect(shown().slice(4)).toEqual(all.toSpliced(2, 0, '3.png'));
  expect(device().warnings).toEqual([]);
  await edit({ loop: true });
  await expect.poll(() => shown()[9]).toBe('1.Tif');
});

test('it pauses, steps both ways round the ends and resumes, none of which makes a draft', async () => {
  const folder = await addImages(scratchFolder(), 'a.png', 'b.png', 'c.png');
  const { shown, command, state, status, edit, reaches } = await start({
    folder,
    interval_ms: 60_000,
  });
  await reaches({ state: 'running' });
  await command('pause');
  for (const step of ['previous', 'previous', 'next', 'next']) await command(step);
  expect(shown()).toEqual(['a.png', 'c.png', 'b.png', 'c.png', 'a.png']);
  expect((await status()).activeRecipe.hasDraft).toBe(false);
  await edit({ interval_ms: 10 });
  expect(await state()).toMatchObject({ waiting: 'paused', frameIntervalMs: null });
  await command('resume');
  await expect.poll(() => shown().slice(5, 7)).toEqual(['b.png', 'c.png']);
});

test('a folder that is missing, empty or unreadable is named, and plays once it is mended', async () => {
  const folder = join(scratchFolder(), 'stick');
  const { reaches } = await start({ folder });
  const failsWith = (text) => reaches({ state: 'failed', reason: expect.stringContaining(text) });
  await failsWith(`${folder} does not exist`);
  mkdirSync(folder);
  await failsWith(`${folder} has no PNG`);
  writeFileSync(join(folder, 'a.png'), '');
  await failsWith(`${folder} has no image that can be read. a.png was skipped. The file is empty.`);
  await addImages(folder, 'a.png');
  await reaches({ state: 'running' });
  rmSync(folder, { recursive: true });
  await failsWith(folder);
});

test('it goes from the samples to real photographs when the folder is edited', async ({ skip }) => {
  const folder = sharedData('images/ball-screw', skip);
  const { edit, frames, nextFrame, ends, shown } = await start({});
  expect((await nextFrame()).label).toMatch(/flange|gear|bracket/);
  await edit({ folder: ` "${folder}" `, loop: false });
  await ends();
  expect(shown().slice(-10)).toEqual(readdirSync(folder).toSorted());
  expect(frames.at(-1)).toMatchObject({ width: 1130, height: 460, format: 'RGB8' });
});

test('a relative folder is in the data folder, else in the working directory', async () => {
  const data = scratchFolder();
  mkdirSync(join(data, 'test'));
  expect(await resolveFolder('test', data)).toBe(join(data, 'test'));
  expect(await resolveFolder("'resources'", data)).toBe(resolve('resources'));
  expect(await resolveFolder('nowhere', data)).toBe(join(data, 'nowhere'));
  expect(await resolveFolder('~/images', data)).toBe(join(homedir(), 'images'));
});

test('names sort as people count', () => {
  const names = ['a.png', 'a (2).png', 'a (10).png', 'B1.png', 'b02.png', 'b10.png'];
  expect(inNaturalOrder(names.toReversed())).toEqual(names);
});

test('a folder lists its folders and counts its images', async () => {
  const path = await addImages(scratchFolder(), 'a.png', 'b.JPG');
  for (const name of ['day 10', 'day 9', '.hidden']) mkdirSync(join(path, name));
  const { client } = await startCameras([fileCamera], {});
  expect(await client.call('folders.list', { path })).toEqual({
    path,
    parent: resolve(path, '..'),
    folders: ['day 9', 'day 10'].map((name) => ({ name, path: join(path, name) })),
    imageCount: 2,
  });
  await expect(client.call('folders.list', { path: join(path, 'a.png') })).rejects.toThrow(
    'is a file',
  );
});

test('a file that was being read at a trigger is no image of that part', async () => {
  const bytes = readFileSync(join(await addImages(scratchFolder(), 'a.png'), 'a.png'));
  const reads = [];
  const slides = {
    title: 'The slow disk',
    list: async () => ['first', 'second', 'third'],
    open: () => new Promise((resolve) => reads.push(() => resolve(bytes))),
  };
  const slow = defineExtension('slow', (station) =>
    station.device(
      cameraType({
        type: 'slow',
        params: z.object({}),
        identify: () => ({ name: 'slow', exclusive: false }),
        connect: (_, host) => playImages(slides, host),
      }),
    ),
  );
  const { services, device } = await startCameras([slow], { a: [{ type: 'slow' }] });
  await expect.poll(() => reads).toHaveLength(1);
  const shot = (await services.get(Shutters)).take(device().id, 20_000);
  reads[0]();
  await expect.poll(() => reads).toHaveLength(2);
  reads[1]();
  const { frame } = await shot;
  expect(frame).toMatchObject({ label: 'second', frameId: 2 });
  frame.release();
});
