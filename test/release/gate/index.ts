import { defineExtension, type NumberedPart, ResultListener, z } from 'sightline/sdk';
import { Inspections } from 'sightline/unstable';
import { camera, Scene, stage } from './camera.ts';
import { addLink } from './link.ts';

export default defineExtension('gate', (station) => {
  const heard: NumberedPart[] = [];
  const route = { role: 'operator', output: z.unknown() } as const;
  station.device(camera);
  station.contribute(ResultListener, { create: () => (result) => void heard.push(result) });
  addLink(station);

  station.route({
    ...route,
    method: 'PUT',
    path: '/scene',
    summary: 'Lay a part under the camera',
    input: Scene,
    handle({ input }) {
      stage.scene = input;
      return null;
    },
  });
  station.route({
    ...route,
    method: 'POST',
    path: '/barrier',
    summary: 'Take an image unasked, as a light barrier makes a camera do',
    handle() {
      stage.expose?.();
      return null;
    },
  });
  station.route({
    ...route,
    method: 'GET',
    path: '/heard',
    summary: 'List the results that the listener has heard',
    handle: () => heard,
  });
  station.route({
    ...route,
    method: 'GET',
    path: '/inspections',
    summary: 'Tell the state of the inspections',
    needs: { inspections: Inspections },
    handle: ({ inspections: { ready, starting, paused, external } }) => ({
      ready,
      starting,
      paused,
      external,
    }),
  });
  station.route({
    ...route,
    method: 'PUT',
    path: '/inspections',
    summary: 'Take the triggers or let the inspections run free',
    input: z.strictObject({ taken: z.boolean().default(false), free: z.boolean().default(false) }),
    needs: { inspections: Inspections },
    handle({ inspections, input }) {
      inspections.takeTriggers('gate-keeper', input.taken);
      inspections.runFree(input.free);
      return null;
    },
  });
  station.route({
    ...route,
    method: 'POST',
    path: '/inspections',
    summary: 'Trigger the inspections without the handshake',
    input: z.strictObject({ partId: z.int() }),
    needs: { inspections: Inspections },
    handle: ({ inspections, input }) => inspections.trigger(input.partId),
  });
});
