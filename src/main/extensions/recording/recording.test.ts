import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/scratch.ts';
import { Shutters } from '../../imaging/camera/shutters.ts';
import { manualCamera } from '../../imaging/manual-camera.fixture.ts';
import { startCameras } from '../../imaging/station.fixture.ts';
import { DeviceFiles, defineExtension, Environment } from '../../sdk.ts';
import { Codecs, Collections } from '../../unstable.ts';
import fileCamera from '../cameras/file/index.ts';
import recording from './index.ts';

async function start(recipes = {}, options = {}, more = []) {
  const camera = manualCamera();
  const all = { live: [{ type: 'manual' }], ...recipes };
  const station = await startCameras(
    [camera.extension, recording, fileCamera, ...more],
    all,
    options,
  );
  const { client, device, state } = station;
  const tuned = () => expect.poll(async () => (await state()).features).not.toEqual([]);
  await tuned();
  const listed = async (name) =>
    (await client.call('collections.list', {})).find((one) => one.name === name);
  return {
    ...station,
    camera,
    tuned,
    listed,
    record: (name, plan) =>
      client.call('collections.record', { name, deviceId: device().id, ...plan }),
    saved: (name, saved) => expect.poll(() => listed(name)).toMatchObject({ recording: { saved } }),
    async add(name, file, content) {
      const { id } = await client.call('transfers.begin', { name: file, size: content.length });
      await client.call('transfers.write', { id, offset: 0, data: content.toString('base64') });
      return (await client.call('collections.add', { name, upload: id })).file;
    },
  };
}

const grey = (level) =>
  sharp(Buffer.from([level]), { raw: { width: 1, height: 1, channels: 1 } })
    .toColourspace('b-w')
    .png()
    .toBuffer();

/** Stands in for the encoder, so that a test knows each file's size and sets the pace. */
function encoder(encodePng) {
  return defineExtension('encoder', (station) =>
    station.replace(Codecs, { create: () => ({ encodePng }) }),
  );
}

test('a recording replays as the very frames, at their depth, and is no change to the recipe', async () => {
  const replay = [
    { type: 'file-camera', params: { collection: 'Gute Teile 良', interval_ms: 10, loop: false } },
  ];
  const { camera, record, saved, client, frames, activate, status } = await start({ replay });
  await record('Gute Teile 良');
  for (const [fill, format] of [
    [3, 'Mono12'],
    [200, 'Mono8'],
    [1, 'RGB10'],
  ])
    camera.shoot(fill, { format });
  await saved('Gute Teile 良', 3);
  expect((await status()).activeRecipe.hasDraft).toBe(false);
  await expect(client.call('collections.delete', { name: 'Gute Teile 良' })).rejects.toThrow(
    'Stop that first',
  );

  await activate('replay');
  await expect.poll(() => frames.length).toBe(6);
  const pictures = frames.map(({ format, width, data }) => ({ format, width, data: [...data] }));
  expect(pictures.slice(3)).toEqual(pictures.slice(0, 3));
  expect(frames[3].label).toMatch(/^\d{4}-\d\d-\d\d\/\d\d-\d\d\/[\d-]{10}_[\d-]{12}_main\.png$/);
  await client.call('collections.delete', { name: 'Gute Teile 良' });
  expect(await client.call('collections.list', {})).toEqual([]);
});

test('a recording ends before its limit, and a slow disk skips frames but holds up none', async () => {
  const disk = Promise.withResolvers();
  const slow = encoder(() => disk.promise.then(() => Buffer.alloc(4000)));
  const { camera, record, listed, frames } = await start({}, {}, [slow]);
  await record('c', { limitMb: 0.01 });
  for (let fill = 0; fill < 20; fill++) camera.shoot(fill);
  expect(frames).toHaveLength(20);
  disk.resolve();
  await expect
    .poll(() => listed('c'))
    .toMatchObject({ images: 2, bytes: 8000, recording: { state: 'done', saved: 2, skipped: 12 } });
});

test('a permanent recording keeps to its quota through a restart, and spares added images', async () => {
  const fixed = encoder(async ({ data }) => Buffer.alloc(4000, data[0]));
  const first = await start({}, {}, [fixed]);
  await (await first.services.get(Collections)).add('p', '0 mine.png', Buffer.alloc(9));
  await first.record('p', { limitMb: 0.01, permanent: true });
  for (const fill of [1, 2, 3]) first.camera.shoot(fill);
  await first.saved('p', 3);
  await first.stop();

  const { camera, saved, listed, services, client } = await start(
    {},
    { dataFolder: first.dataFolder },
    [fixed],
  );
  const collections = await services.get(Collections);
  const before = await collections.paths('p');
  camera.shoot(4);
  await saved('p', 1);
  expect(await collections.paths('p')).toEqual(['0 mine.png', before[2], expect.any(String)]);
  await client.call('collections.stop', { name: 'p' });
  expect(await listed('p')).toMatchObject({ images: 3, bytes: 8009, recording: { state: 'done' } });
});

test('an image that cannot be saved is not counted as saved, and raises a notice until one is', async () => {
  const failing = encoder(async ({ data }) =>
    data[0] ? Buffer.alloc(1) : Promise.reject(new Error('No space left.')),
  );
  const { camera, record, listed, status, saved } = await start({}, {}, [failing]);
  await record('p', { permanent: true });
  camera.shoot(0);
  await expect.poll(() => listed('p')).toMatchObject({ recording: { state: 'failed', saved: 0 } });
  expect((await status()).notices[0].message).toBe('Nothing is recorded into "p". No space left.');
  camera.shoot(1);
  await saved('p', 1);
  expect((await status()).notices).toEqual([]);
});

test('added images keep their names and overwrite none, and other files are refused', async () => {
  const { add, listed, dataFolder } = await start();
  const png = await grey(5);
  expect(await add('c', 'Teil 1.PNG', png)).toBe('Teil 1.PNG');
  expect(await add('c', 'teil 1.png', png)).toBe('teil 1 (2).png');
  expect(await add('c', '..\\../x?.sh', png)).toBe('x_.png');
  await expect(add('c', 'notes.png', Buffer.from('text'))).rejects.toThrow(
    'notes.png was not added. It is not',
  );
  expect(readdirSync(join(dataFolder, 'transfers'))).toEqual([]);
  await expect(add('../c', 'a.png', png)).rejects.toThrow('Leave out');
  expect(await listed('c')).toMatchObject({ images: 3 });
});

/** A station whose camera shows one grey level, and what its references hold. */
async function startWithReferences() {
  const station = await start({ other: [] });
  const { client, device, services } = station;
  const deviceId = device().id;
  const levelOf = async (number) => {
    const png = await client.call('references.image', { deviceId, number });
    return (await (await services.get(Codecs)).decode(Buffer.from(png, 'base64'))).data[0];
  };
  const references = async () => {
    const all = await client.call('references.list', { deviceId });
    return Promise.all(all.map(async ({ number, revision }) => [revision, await levelOf(number)]));
  };
  return { ...station, deviceId, levelOf, references };
}

test('a commit gives a camera its first reference, also on the way to another recipe', async () => {
  const { camera, edit, client, deviceId, references } = await startWithReferences();
  expect(await client.call('references.get', { deviceId })).toBeNull();
  await edit({ Gain: 2 });
  camera.shoot(22);
  await client.call('recipes.activate', { id: 'other', draft: 'commit' });
  expect(await references()).toEqual([[2, 22]]);
});

test('a held-back commit gives a first reference, but not of other settings than it commits', async () => {
  const { camera, edit, client, deviceId, references } = await startWithReferences();
  await client.call('draft.holdBack', { id: 'live', heldBack: true });
  camera.shoot(22);
  await edit({ Gain: 2 });
  await client.call('draft.commit', { id: 'live' });
  camera.shoot(44);
  await client.call('draft.renameDevice', { deviceId, name: 'Top' });
  await client.call('draft.commit', { id: 'live' });
  expect(await references()).toEqual([[3, 44]]);
});

test('only an engineer replaces a reference, and earlier ones stay with their revisions', async () => {
  const { camera, edit, client, deviceId, levelOf, references } = await startWithReferences();
  camera.shoot(200);
  await client.call('references.take', { deviceId });
  await edit({ Gain: 1 });
  camera.shoot(90);
  await client.call('draft.commit', { id: 'live' });
  expect(await references()).toEqual([[1, 200]]);

  await client.call('references.take', { deviceId });
  expect(await references()).toEqual([
    [2, 90],
    [1, 200],
  ]);
  expect(await levelOf(undefined)).toBe(90);

  await client.call('references.take', { deviceId, number: 1 });
  expect(await levelOf(undefined)).toBe(200);
  expect(await references()).toHaveLength(3);
  await expect(client.call('references.take', { deviceId, number: 9 })).rejects.toMatchObject({
    code: 'not_found',
  });
});

test('the one reference that format version 1 kept is in use until another is taken', async () => {
  const { camera, client, deviceId, references, services } = await startWithReferences();
  const folder = join((await services.get(Environment)).dataFolder, 'references');
  const about = { taken: '2026-01-05T06:00:00.000Z', revision: 1, figures: {} };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${deviceId}.png`), await grey(70));
  writeFileSync(join(folder, `${deviceId}.json`), JSON.stringify(about));
  expect(await client.call('references.get', { deviceId })).toMatchObject({ taken: about.taken });
  camera.shoot(80);
  await client.call('references.take', { deviceId });
  expect((await references()).map(([, level]) => level)).toEqual([80, 70]);
});

test("Pilatus's emulation camera plays its own files, a collection and a folder", async () => {
  const emulated = [
    { type: 'pilatus-emulation-camera', params: { file: { interval: 5, auto_restart: false } } },
  ];
  const { add, activate, services, device, edit, frames, state, reaches } = await start({
    emulated,
  });
  await activate('emulated');
  await reaches({ state: 'failed', reason: expect.stringContaining('no collection') });
  await (await services.get(DeviceFiles)).write(device().id, 'good/deep/b.png', await grey(2));
  await add('good', 'a.png', await grey(1));
  await add('good', 'c.PNG', await grey(3));
  const played = async (active) => {
    await edit({ file: { active, interval: 5, auto_restart: false } });
    await expect.poll(async () => (await state().catch(() => ({}))).waiting).toBe('ended');
    return frames
      .splice(0)
      .map(({ data }) => data[0])
      .slice(-2);
  };
  expect(await played({ Named: 'good' })).toEqual([1, 2]);

  const folder = scratchFolder();
  mkdirSync(join(folder, 'sub'));
  writeFileSync(join(folder, 'sub', '10.png'), await grey(10));
  writeFileSync(join(folder, 'sub', '9.png'), await grey(9));
  await edit({ file: { active: { External: folder }, interval: 5, auto_restart: false } });
  await expect.poll(() => frames.map(({ data }) => data[0])).toEqual([10, 9]);
});

test("Pilatus's emulation camera forwards and records its source", async () => {
  const { camera, client, device, frames, saved, actors } = await start();
  const params = {
    mode: 'Streaming',
    permanent_recording: { collection_name: 'rec', source_id: device().id },
  };
  const { deviceId } = await client.call('draft.addDevice', {
    id: 'live',
    type: 'pilatus-emulation-camera',
    name: 'E',
    params,
  });
  await expect
    .poll(() => {
      camera.shoot(7);
      return actors.statuses()[1].state;
    })
    .toBe('running');
  expect(frames.findLast((frame) => frame.deviceId === deviceId).data[0]).toBe(7);
  await saved(
    'rec',
    expect.toSatisfy((count) => count > 0),
  );
});

test('a part behind a forwarding camera is told that its one image was lost', async () => {
  const { camera, client, device, services, edit } = await start();
  camera.onTrigger = () => undefined;
  await edit({ Gain: 1 });
  const { deviceId } = await client.call('draft.addDevice', {
    id: 'live',
    type: 'pilatus-emulation-camera',
    name: 'E',
    params: { mode: 'Streaming', streaming: { source_device_id: device().id } },
  });
  await expect
    .poll(() => client.call('cameras.state', { deviceId }))
    .toMatchObject({ waiting: 'trigger' });
  const shutters = await services.get(Shutters);
  const shotAfter = async (happens) => {
    const shot = shutters.take(deviceId, 10_000);
    await client.call('cameras.state', { deviceId });
    happens();
    camera.shoot(9);
    return shot;
  };
  expect(await shotAfter(() => camera.hosts.at(-1).count({ failed: 1 }))).toMatchObject({
    cause: 'lost-frame',
  });
  const { frame } = await shotAfter(() => camera.shoot(8));
  expect(frame.label).toBe('8');
  frame.release();
});

test('a collection names the recipes that play it, in a revision or in a draft', async () => {
  const player = (collection) => [{ type: 'file-camera', params: { collection } }];
  const { client } = await start({
    kept: player('Good'),
    other: player('Bad'),
    drafted: [],
    pilatus: [
      { type: 'pilatus-emulation-camera', params: { file: { active: { Named: 'Good' } } } },
    ],
  });
  const [{ id: deviceId }] = (await client.call('recipes.get', { id: 'kept' })).devices;
  await client.call('draft.removeDevice', { deviceId });
  await client.call('draft.addDevice', { id: 'drafted', name: 'Player', ...player('Good')[0] });
  const players = await client.call('collections.players', { name: 'Good' });
  expect(players.map(({ id }) => id).sort()).toEqual(['drafted', 'kept', 'pilatus']);
});
