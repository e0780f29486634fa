import { expect, test } from 'vitest';
import { manualCamera } from '../../imaging/manual-camera.fixture.ts';
import { startCameras } from '../../imaging/station.fixture.ts';
import recording from './index.ts';

/** Stripes about a grey level, with hard edges or as a soft wave. */
function stripes(grey, { sharp = true } = {}) {
  const wave = (x) => Math.sin(((x + 0.5) * Math.PI) / 8);
  const data = Uint8Array.from(
    { length: 64 * 64 },
    (_, at) => grey * (1 + 0.4 * (sharp ? Math.sign(wave(at)) : wave(at))),
  );
  return { width: 64, height: 64, format: 'Mono8', data };
}

test('an image that is darker or softer than the reference raises an alarm, which clears when it is mended', async () => {
  const camera = manualCamera();
  const flags = { drift: { interval_seconds: 0.005 } };
  const { client, device, edit } = await startCameras(
    [camera.extension, recording],
    { part: [{ type: 'manual', params: {} }] },
    { flags },
  );
  camera.show(stripes(150));
  await client.call('references.take', { deviceId: device().id });
  const activeWith = (image) =>
    expect.poll(async () => {
      camera.show(image);
      return (await client.call('alarms.list', {}))
        .filter(({ active }) => active)
        .map(({ kind }) => kind);
    });
  await activeWith(stripes(90)).toEqual(['drift-brightness']);
  await edit({ Gain: 1 });
  camera.show(stripes(90));
  await client.call('draft.commit', { id: 'part' });
  // Against a reference from that commit, the dim image would be the good one.
  await activeWith(stripes(150, { sharp: false })).toEqual(['drift-focus']);
  await activeWith(stripes(140)).toEqual([]);
});
