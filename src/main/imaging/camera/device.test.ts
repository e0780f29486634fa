import { expect, test } from 'vitest';
import { manualCamera } from '../manual-camera.fixture.ts';
import { startCameras } from '../station.fixture.ts';

async function start(recipes, prepare = () => undefined) {
  const camera = manualCamera();
  prepare(camera);
  const devices = Object.entries(recipes).map(([id, list]) => [
    id,
    list.map((params) => ({ type: 'manual', params })),
  ]);
  const station = await startCameras([camera.extension], Object.fromEntries(devices));
  /** What was done to the camera since the last call, once it has its settings. */
  const done = async () => {
    await expect.poll(async () => (await station.state()).features).not.toEqual([]);
    return camera.log.splice(0);
  };
  return { ...station, camera, done };
}

test('a switch keeps the connection, writes what differs and stops the stream only if it must', async () => {
  const { activate, done } = await start({
    a: [{ Gain: 5, Gamma: 2.2 }],
    b: [{ Gain: 6, Gamma: 2.2 }],
    c: [{ Width: 50, Gamma: 2.2 }],
  });
  expect(await done()).toEqual(['connect A', 'Gain=5', 'Gamma=2.2', 'start']);
  await activate('b');
  expect(await done()).toEqual(['Gain=6']);
  await activate('c');
  expect(await done()).toEqual(['stop', 'Width=50', 'Gain=0', 'start']);
});

test('a camera runs only once a frame has come, and never with one exposed before its settings', async () => {
  const { camera, activate, edit, done, device, frames } = await start({
    a: [{}],
    b: [{ Gain: 6 }],
  });
  await done();
  const beforeSwitch = performance.now();
  await activate('b');
  await done();
  camera.shoot(1, { exposedAt: beforeSwitch });
  expect(device().state).toBe('starting');
  camera.shoot(2);
  expect(device().state).toBe('running');

  const beforeEdit = performance.now();
  await edit({ Gain: 7 });
  camera.shoot(3, { exposedAt: beforeEdit });
  camera.shoot(4);
  expect(frames.map(({ label }) => label)).toEqual(['2', '4']);
});

test('two devices on one camera are refused by name, and the old recipe runs on', async () => {
  const { activate, status, done } = await start({ a: [{}], twice: [{}, {}] });
  await done();
  await expect(activate('twice')).rejects.toThrow(
    'Camera 1 and Camera 2 both use the manual camera A',
  );
  expect((await status()).activeRecipe.id).toBe('a');
  expect(await done()).toEqual([]);
});

test('an edit that takes the camera of another device is refused, and both keep theirs', async () => {
  const { camera, edit, done, device, actors } = await start({ a: [{}, { serial: 'B' }] });
  await done();
  await expect(edit({ serial: 'B' })).rejects.toThrow('both use the manual camera B');
  await done();
  camera.hosts[0].warn(['from A']);
  expect(device().warnings).toEqual(['from A']);
  expect(actors.statuses().map(({ restarts }) => restarts)).toEqual([0, 0]);
});

test('a camera that never answers holds up no switch, no edit and no stop', async () => {
  const { activate, edit, device, client, stop } = await start({ a: [], b: [{}] }, (camera) => {
    camera.connecting = ({ signal }) =>
      new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  });
  await activate('b');
  await edit({ Gain: 3 });
  expect(device().state).toBe('starting');
  await client.call('recipes.activate', { id: 'a', draft: 'discard' });
  await stop();
});

test('a lost camera fails, connects again unaided and gets its settings again', async () => {
  const { camera, done, device, reaches, client } = await start({ a: [{ Gain: 5 }] });
  await done();
  camera.shoot(1);
  camera.hosts[0].lost(new Error('The cable is out.'));
  expect(device()).toMatchObject({ state: 'failed', reason: 'The cable is out.' });
  await expect(client.call('cameras.snapshot', { deviceId: device().id })).rejects.toThrow('cable');
  await expect.poll(() => camera.log).toEqual(['close A', 'connect A', 'Gain=5', 'start']);
  expect(device().state).toBe('failed');
  camera.shoot(2);
  await reaches({ state: 'running' });
});

test('a feature that is clamped, refused or absent is a warning that names it', async () => {
  const { done, device, edit } = await start({ a: [{ Gain: 500, Fussy: 1, Zoom: 2 }] });
  await done();
  expect(device().warnings.toSorted()).toEqual([
    "Gain is 100, not 500: that is the camera's limit with these settings.",
    'The camera has no feature Zoom.',
    'The camera refused Fussy: Access denied.',
  ]);
  await edit({ Gain: 50, Fussy: undefined, Zoom: undefined });
  expect(device()).toMatchObject({ warnings: [], restarts: 0 });
});

test('a watcher of the state hears edits, and that the camera has gone', async () => {
  const { client, device, edit, done } = await start({ a: [{}], b: [] });
  await done();
  let heard = null;
  client.watch('cameras.state', { deviceId: device().id }, ({ value, error }) => {
    heard = error?.code ?? value.features[0].value;
  });
  await expect.poll(() => heard).toBe(0);
  await edit({ Gain: 9 });
  await expect.poll(() => heard).toBe(9);
  await client.call('recipes.activate', { id: 'b', draft: 'discard' });
  await expect.poll(() => heard).toBe('unknown_device');
});

test('a camera that no recipe borrows again is closed', async () => {
  const { camera, activate, done } = await start({ a: [{}], b: [] });
  await done();
  await activate('b');
  expect(camera.log).toEqual([]);
  await expect.poll(() => camera.log).toEqual(['close A']);
});
