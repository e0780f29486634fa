import { expect, test } from 'vitest';
import { startStation } from '../../../../test/station.ts';
import { openViewer } from '../../imaging/viewer.fixture.ts';
import fileCamera from '../file-camera/index.ts';
import simulatedCamera from '../simulated-camera/index.ts';
import demo from './index.ts';

test('every camera of every demo recipe shows an image and has no warning', async () => {
  const station = await startStation({ extensions: [simulatedCamera, fileCamera, demo] });
  const cameras = {};
  for (const { id } of await station.client.call('recipes.list', {})) {
    await station.client.call('recipes.activate', { id });
    cameras[id] = [];
    for (const device of (await station.status()).devices) {
      const viewer = openViewer(station.connect('frames'));
      viewer.view(device.id, { width: 200, height: 200 });
      expect(await viewer.next()).toMatchObject({ kind: 'frame', width: 200 });
      const status = (await station.status()).devices.find((other) => other.id === device.id);
      expect(status).toMatchObject({ state: 'running', warnings: [] });
      cameras[id].push(device.name);
    }
  }
  expect(Object.entries(cameras)).toEqual([
    ['flange', ['Top']],
    ['gear', ['Top']],
    ['bracket', ['Top', 'Backlight']],
    ['replay', ['Photos']],
  ]);
});
