import { join } from 'node:path';
import { expect } from 'vitest';
import tools from '../extensions/tools/index.ts';
import { manualCamera } from '../imaging/manual-camera.fixture.ts';
import { startCameras } from '../imaging/station.fixture.ts';
import { inspection } from '../line/extension.ts';
import { defineExtension, InspectionTool, ResultListener, z } from '../sdk.ts';

/** Passes a grey level from 100 to 200. */
export const lamp = { type: 'brightness', name: 'Lamp', limits: { mean: { min: 100, max: 200 } } };

/** A station with a camera that the test works, and an inspection of its every frame. */
export async function startCell(
  params = {},
  { extensions = [], others = {}, onTrigger, features, ...options } = {},
) {
  const camera = manualCamera(features);
  camera.onTrigger = onTrigger && (() => onTrigger(camera));
  const results = [];
  const outsider = defineExtension('outsider', (station) => {
    station.contribute(ResultListener, { create: () => (result) => results.push(result) });
    station.contribute(InspectionTool, {
      create: () => ({
        type: 'wayward',
        title: 'Wayward',
        description: '',
        params: z.object({}),
        measurements: { size: { title: 'Size', unit: 'length', min: 0 } },
        entry: join(import.meta.dirname, 'wayward.worker.fixture.ts'),
      }),
    });
  });
  const devices = [
    { type: 'manual', params: {} },
    {
      type: 'inspection',
      name: 'Check',
      params: { trigger: 'continuous', tools: { lamp }, ...params },
    },
  ];
  const station = await startCameras(
    [camera.extension, inspection, tools, outsider, ...extensions],
    { part: devices, other: [{ type: 'manual', params: {} }], ...others },
    options,
  );
  const deviceId = station.actors.statuses()[1].id;
  const call = (name, input = {}) => station.client.call(name, input);
  return {
    ...station,
    camera,
    results,
    deviceId,
    call,
    /** Shows parts of these grey levels one after the other, and returns their results. */
    async inspect(...greys) {
      const before = results.length;
      for (const [at, grey] of greys.entries()) {
        camera.shoot(grey);
        await expect.poll(() => results.length, { interval: 1 }).toBe(before + at + 1);
      }
      return results.slice(before);
    },
    set: (path, value) =>
      call('draft.editDevice', { deviceId, changes: [{ path: path.split('.'), value }] }),
    alarms: async () => (await call('alarms.list')).map(({ kind, state }) => `${kind} ${state}`),
  };
}
