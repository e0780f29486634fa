import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startTestStation } from 'sightline/testing';
import extension from './index.ts';

test('the camera delivers stripes, and the route counts its frames', async () => {
  await using station = await startTestStation({
    extensions: [extension],
    recipes: [
      { title: 'Trial', devices: [{ type: 'acme-camera', name: 'Top', params: { stripe: 20 } }] },
    ],
  });
  const { data } = await station.nextImage();
  assert.notEqual(data[0], data[20]);
  assert.notDeepEqual(await station.call('GET /api/acme-camera/frames'), { frames: 0 });
});
