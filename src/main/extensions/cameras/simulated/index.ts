import { cameraType, defineExtension, Frames, Workers } from '../../../sdk.ts';
import { SimulatedCamera } from './camera.ts';
import { Params, wantedFeatures } from './params.ts';
import type { SceneJobs } from './scene.worker.ts';
import entry from './scene.worker.ts?modulePath';

export default defineExtension('simulated-camera', (station) => {
  station.device(
    cameraType({
      type: 'simulated-camera',
      title: 'Simulated camera',
      description: 'A 5 MP camera over a conveyor of machined parts, some of them defective.',
      params: Params,
      identify: ({ serial }) => ({ name: `simulated camera ${serial}`, exclusive: serial !== '' }),
      features: wantedFeatures,
      async connect(_params, host) {
        const frames = await host.services.get(Frames);
        const workers = await host.services.get(Workers);
        const painter = workers.threads<SceneJobs>(entry, { name: 'The simulated camera' });
        return new SimulatedCamera(host, frames, painter);
      },
    }),
  );
});
