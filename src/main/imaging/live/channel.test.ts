import { expect, test } from 'vitest';
import { ChannelServer } from '../../core/calls/caller.ts';
import { linkPair } from '../../core/calls/link-pair.ts';
import { Codecs } from '../codecs/codecs.ts';
import { Frames } from '../frame.ts';
import { manualCamera } from '../manual-camera.fixture.ts';
import { startCameras } from '../station.fixture.ts';
import { openViewer } from '../viewer.fixture.ts';

async function start(caller = { local: true, role: 'viewer' }) {
  const camera = manualCamera();
  const station = await startCameras([camera.extension], { a: [{ type: 'manual' }], none: [] });
  await expect.poll(() => camera.log).toContain('start');
  const servers = await station.services.getAll(ChannelServer);
  const [near, far] = linkPair();
  servers
    .find(({ channel }) => channel === 'frames')
    .serve(far, Object.assign(caller, { onChange: () => () => undefined }));
  const viewer = openViewer(near);
  /** Messages are taken in order, so the answer to a bad one shows that those before it were heard. */
  const heard = async () => {
    viewer.credit(-1);
    expect(await viewer.next()).toMatchObject({ kind: 'error', view: -1 });
  };
  const codecs = await station.services.get(Codecs);
  return { ...station, camera, viewer, heard, codecs, id: station.device().id };
}

test('a new view gets the newest frame at once, and again when it changes', async () => {
  const { camera, viewer, id } = await start();
  camera.shoot(10);
  camera.shoot(20);
  viewer.view(id, { width: 4, height: 100 });
  const first = await viewer.next();
  expect(first).toMatchObject({ encoding: 'gray8', sequence: 2, skipped: 0, label: '20' });
  expect(first).toMatchObject({ width: 4, height: 2, imageWidth: 8, pixelFormat: 'Mono8' });
  expect([...first.payload]).toEqual(Array(8).fill(20));

  viewer.view(id, { region: { x: 6, y: 1, width: 50, height: 2 } });
  viewer.credit();
  const region = { x: 6, y: 1, width: 2, height: 2 };
  expect(await viewer.next()).toMatchObject({ sequence: 2, skipped: 0, region, width: 2 });
});

test('a stalled viewer is sent nothing, then the newest frame with the count of those skipped', async () => {
  const { camera, viewer, heard, id } = await start();
  camera.shoot(1);
  viewer.view(id);
  await viewer.next();
  for (const fill of [2, 3, 4, 5]) camera.shoot(fill);
  await heard();
  viewer.credit();
  expect(await viewer.next()).toMatchObject({ label: '5', sequence: 5, skipped: 3 });
});

test('a frozen view keeps its frame for zoom and snapshot, and skips nothing meanwhile', async () => {
  const { camera, viewer, heard, codecs, id } = await start();
  camera.shoot(1);
  viewer.view(id, { width: 2 });
  await viewer.next();
  viewer.send({ op: 'freeze', view: 1, frozen: true });
  viewer.credit();
  await heard();
  for (const fill of [2, 3, 4]) camera.shoot(fill);
  viewer.view(id, { width: 4 });
  expect(await viewer.next()).toMatchObject({ label: '1', width: 4 });

  viewer.send({ op: 'snapshot', view: 1 });
  const saved = await codecs.decode((await viewer.next()).payload);
  expect(saved).toEqual({ width: 8, height: 4, format: 'Mono8', data: new Uint8Array(32).fill(1) });
  viewer.send({ op: 'freeze', view: 1, frozen: false });
  viewer.credit();
  expect(await viewer.next()).toMatchObject({ label: '4', skipped: 0 });
});

test('a remote viewer gets JPEG, and only while it has the right to see', async () => {
  const caller = { local: false, role: 'viewer' };
  const { camera, viewer, heard, codecs, id } = await start(caller);
  camera.shoot(100);
  viewer.view(id, { width: 4 });
  const { encoding, payload } = await viewer.next();
  expect(encoding).toBe('jpeg');
  expect(await codecs.decode(payload)).toMatchObject({
    width: 4,
    data: new Uint8Array(8).fill(100),
  });

  viewer.credit();
  await heard();
  camera.shoot(2);
  caller.role = null;
  expect(await viewer.next()).toMatchObject({ kind: 'error', error: { code: 'unauthorized' } });
  viewer.send({ op: 'snapshot', view: 1 });
  expect(await viewer.next()).toMatchObject({ op: 'snapshot', error: { code: 'unauthorized' } });
  caller.role = 'operator';
  camera.shoot(3);
  expect(await viewer.next()).toMatchObject({ kind: 'frame', label: '3' });
});

test('a view outlasts a restart of its camera', async () => {
  const { camera, viewer, client, state, id } = await start();
  camera.shoot(1);
  viewer.view(id);
  await viewer.next();
  viewer.credit();
  await client.call('devices.restart', { deviceId: id });
  await expect.poll(async () => (await state()).features).not.toEqual([]);
  camera.shoot(2);
  expect(await viewer.next()).toMatchObject({ label: '2', sequence: 2 });
});

test('a bad message gets an error, and the link goes on', async () => {
  const { camera, viewer, id } = await start();
  for (const bad of ['{', 'null', '{"op":"dance"}', ' '.repeat(5000), Uint8Array.of(1)]) {
    viewer.link.send(bad);
    expect(await viewer.next()).toMatchObject({ view: null, error: { code: 'invalid_input' } });
  }
  viewer.view(id, { width: 0 });
  expect((await viewer.next()).error.message).toContain('width');
  viewer.view('nobody', { view: 0 });
  expect(await viewer.next()).toMatchObject({ view: 0, error: { code: 'unknown_device' } });
  viewer.send({ op: 'snapshot', view: 0 });
  expect(await viewer.next()).toMatchObject({ op: 'snapshot', error: { code: 'not_found' } });
  for (let view = 1; view <= 32; view++) viewer.view(id, { view });
  expect(await viewer.next()).toMatchObject({ view: 32, error: { code: 'too_large' } });
  camera.shoot(1);
  await expect.poll(() => viewer.packets.filter(({ kind }) => kind === 'frame')).toHaveLength(31);
});

test('no frame is held once the link has closed and the camera has gone', async () => {
  const { camera, viewer, services, activate, heard, id } = await start();
  const pool = await services.get(Frames);
  for (const view of [1, 2, 3]) {
    camera.shoot(view);
    viewer.view(id, { view });
    await viewer.next();
  }
  viewer.send({ op: 'freeze', view: 1, frozen: true });
  viewer.send({ op: 'close', view: 2 });
  viewer.send({ op: 'snapshot', view: 1 });
  viewer.credit(3);
  await heard();
  expect(pool.inUse).toBe(2);
  camera.shoot(4);
  viewer.link.close();
  await activate('none');
  await expect.poll(() => pool.inUse).toBe(0);
});

test("a camera's latency makes its frames neither stale nor slow", async () => {
  const { camera, viewer, id } = await start();
  const exposedAt = performance.now();
  await expect.poll(() => performance.now() - exposedAt).toBeGreaterThan(200);
  const sentAt = performance.now();
  // After a stall, one bound holds for all the frames that have waited.
  camera.shoot(1, { exposedAt });
  camera.shoot(2, { exposedAt });
  viewer.view(id);
  const { ageMs, waitedMs, cameraFps } = await viewer.next();
  expect(waitedMs).toBeLessThanOrEqual(Math.ceil(performance.now() - sentAt));
  expect(ageMs - waitedMs).toBeGreaterThanOrEqual(199);
  expect(cameraFps).toBeGreaterThan(0);
});
