import { Actors, defineExtension, z } from 'sightline/sdk';
import { CountFrames, camera } from './camera.ts';

export default defineExtension('acme-camera', (station) => {
  station.device(camera);
  station.route({
    method: 'GET',
    path: '/frames',
    summary: 'Count the frames of the running camera',
    role: 'viewer',
    output: z.object({ frames: z.int() }),
    needs: { actors: Actors },
    handle: async ({ actors }) => ({ frames: await actors.ask(CountFrames, null) }),
  });
});
