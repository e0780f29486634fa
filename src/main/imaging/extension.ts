import { homedir } from 'node:os';
import { Actors } from '../core/actors/actors.ts';
import { Runtime } from '../core/actors/runtime.ts';
import { BackedUpFolder } from '../core/backed-up-folder.ts';
import { ChannelServer } from '../core/calls/caller.ts';
import { Environment } from '../core/environment.ts';
import { defineExtension, type StationBuilder } from '../core/extension.ts';
import { Log } from '../core/log.ts';
import { StoreSchema } from '../core/store/schema.ts';
import { Store } from '../core/store/store.ts';
import { Workers, workersService } from '../core/workers/workers.ts';
import { createCalibrator } from './calibration/calibrator.ts';
import { Calibrator } from './calibration/contract.ts';
import { Baselines, baselineSchema } from './camera/baselines.ts';
import { addCameraCalls } from './camera/calls.ts';
import { CameraConnections, OpenCameras } from './camera/connections.ts';
import { CameraShutters, Shutters } from './camera/shutters.ts';
import { Codecs, createCodecs, SetupCodecs } from './codecs/codecs.ts';
import { CollectionFolders, Collections } from './collections.ts';
import { FramePool, Frames } from './frame.ts';
import { serveFrames } from './live/channel.ts';
import { Newest, NewestFrames } from './live/newest.ts';
import { createPreviews, Previews } from './live/previews.ts';
import { createPixels, Pixels } from './pixels/pixels.ts';
import { listFolder, resolveFolder } from './replay/folder.ts';
import { createImageFiles, ImageFiles } from './replay/image-files.ts';

export default defineExtension('imaging', (station) => {
  provideServices(station);
  addCameraCalls(station);
  station.implement('folders.list', {
    needs: { environment: Environment },
    handle: async ({ environment, input: { path } }) =>
      listFolder(path.trim() ? await resolveFolder(path, environment.dataFolder) : homedir()),
  });
  station.contribute(StoreSchema, { create: () => baselineSchema });
  station.contribute(ChannelServer, {
    needs: { actors: Actors, newest: Newest, previews: Previews, codecs: Codecs },
    create: (needs) => ({
      channel: 'frames' as const,
      serve: (link, caller) => serveFrames(link, caller, needs),
    }),
  });
});

function provideServices(station: StationBuilder): void {
  station.service(Workers, workersService);
  station.service(Frames, { create: () => new FramePool() });
  for (const codecs of [Codecs, SetupCodecs])
    station.service(codecs, {
      needs: { workers: Workers },
      create: ({ workers }) => createCodecs(workers),
    });
  station.service(Pixels, {
    needs: { workers: Workers, frames: Frames },
    create: ({ workers, frames }) => createPixels(workers, frames),
  });
  station.service(Calibrator, {
    needs: { workers: Workers },
    create: ({ workers }) => createCalibrator(workers),
  });
  station.contribute(BackedUpFolder, {
    create: () => ({ name: 'collections', kind: 'images' }) as const,
  });
  station.service(Collections, {
    needs: { environment: Environment },
    create: ({ environment }) => new CollectionFolders(environment.dataFolder),
  });
  station.service(ImageFiles, {
    needs: { environment: Environment, collections: Collections },
    create: ({ environment, collections }) => createImageFiles(environment, collections),
  });
  station.service(Previews, {
    needs: { workers: Workers, codecs: Codecs },
    create: ({ workers, codecs }) => createPreviews(workers, codecs),
  });
  station.service(Newest, {
    needs: { actors: Actors },
    create: ({ actors }) => new NewestFrames(actors),
    dispose: (newest) => newest.close(),
  });
  station.service(OpenCameras, {
    // No frame may come before its keeper listens, and cameras must close before their workers stop.
    needs: { log: Log, newest: Newest, workers: Workers, store: Store },
    create: ({ log, store }) => new CameraConnections(log, new Baselines(store, log)),
    dispose: (connections) => connections.closeAll(),
  });
  station.service(Shutters, {
    needs: { runtime: Runtime, connections: OpenCameras },
    create: ({ runtime, connections }) => new CameraShutters(runtime, connections),
  });
}
