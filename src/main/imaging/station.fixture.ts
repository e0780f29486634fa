import { expect } from 'vitest';
import { startStation } from '../../../test/station.ts';
import { CameraFrames } from './camera/messages.ts';

/** A real station whose recipes are `{ id: [devices] }`, with short ways to its first camera. */
export async function startCameras(extensions, recipes, options = {}) {
  const station = await startStation({
    extensions,
    recipes: Object.entries(recipes).map(([id, devices]) => ({
      id,
      title: id,
      devices: devices.map((device, index) => ({ name: `Camera ${index + 1}`, ...device })),
    })),
    start: false,
    ...options,
  });
  const frames = [];
  station.actors.subscribe(CameraFrames, ({ image, label }, deviceId) => {
    frames.push({ ...image, data: image.data.slice(), label, deviceId });
  });
  await station.start();

  const { client } = station;
  const device = () => station.actors.statuses()[0];
  return {
    ...station,
    /** Copies of all that were published. */
    frames,
    device,
    async nextFrame() {
      const seen = frames.length;
      await expect.poll(() => frames.length).toBeGreaterThan(seen);
      return frames[seen];
    },
    reaches: (status) => expect.poll(device).toMatchObject(status),
    activate: (id) => client.call('recipes.activate', { id }),
    state: () => client.call('cameras.state', { deviceId: device().id }),
    command: (command) => client.call('cameras.command', { deviceId: device().id, command }),
    edit: (params, deviceId = device().id) =>
      client.call('draft.editDevice', {
        deviceId,
        changes: Object.entries(params).map(([key, value]) => ({ path: [key], value })),
      }),
  };
}
