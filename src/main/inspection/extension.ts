import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { FilePath } from '../../shared/contract/devices.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { Actors } from '../core/actors/actors.ts';
import { BuiltDeviceType, type DeviceType } from '../core/actors/device.ts';
import { BackedUpFolder } from '../core/backed-up-folder.ts';
import { Environment } from '../core/environment.ts';
import type { StationBuilder } from '../core/extension.ts';
import { RestoreCheck } from '../core/restore-check.ts';
import { all } from '../core/services/token.ts';
import { StoreSchema } from '../core/store/schema.ts';
import { Store } from '../core/store/store.ts';
import { Workers } from '../core/workers/workers.ts';
import { Collections } from '../imaging/collections.ts';
import { DeviceFollower } from '../recipes/followers.ts';
import { KnownKeeper } from '../recipes/known-images.ts';
import { addCalibrationCalls } from './calibration/calls.ts';
import { addCheckCall } from './check-call.ts';
import { ImageSource, InspectionTool } from './contract.ts';
import { startInspection } from './device.ts';
import { addExampleCalls } from './examples/calls.ts';
import { addImagesCall } from './images-call.ts';
import { Runners } from './judge.ts';
import { Known, KnownImages, knownSchema } from './known.ts';
import { Lanes } from './lanes.ts';
import { describe, migrateTools, type Params, paramsSchema } from './params.ts';
import { cameraFollower, placingNeeds } from './placing.ts';
import { ToolRunner } from './run.ts';
import { Samples, SetupSamples, samplesNeeds } from './samples.ts';
import { RunningSensors, Sensors } from './sensors.ts';
import { addSetupCalls } from './setup-calls.ts';
import { addTrialCalls } from './trial-calls.ts';

const MOST_LANES = 4;

/** The inspection device with its calls. It needs the line, which brings it its parts. */
export function addInspection(station: StationBuilder): void {
  const tools = all(InspectionTool);
  station.contribute(BuiltDeviceType, {
    needs: { tools },
    create: ({ tools }): DeviceType<Params> => ({
      type: 'inspection',
      kind: 'inspection',
      title: 'Inspection',
      description: "Judges each part in a camera's images with a list of tools.",
      params: paramsSchema(tools),
      migrate: (params) => migrateTools(tools, params),
      start: startInspection,
    }),
  });
  station.contribute(DeviceFollower, { needs: placingNeeds, create: cameraFollower });
  station.service(Runners, {
    needs: { workers: Workers },
    create({ workers }) {
      const lanes = Math.min(MOST_LANES, availableParallelism());
      return {
        line: new Lanes(Array.from({ length: lanes }, () => new ToolRunner(workers))),
        bench: new ToolRunner(workers),
      };
    },
  });

  station.service(Sensors, {
    needs: { actors: Actors },
    create: ({ actors }) => new RunningSensors(actors),
    dispose: (sensors) => sensors.close(),
  });
  station.service(Samples, {
    needs: samplesNeeds,
    create: (parts) => new SetupSamples(parts),
    dispose: (samples) => samples.close(),
  });

  station.contribute(StoreSchema, { create: () => knownSchema });
  station.contribute(BackedUpFolder, { create: () => ({ name: 'known', kind: 'data' }) as const });
  station.contribute(RestoreCheck, {
    create: (): RestoreCheck => (rows) => ({
      knownImages: Array.from(
        rows<{ id: string }>('known_images', 'id'),
        ({ id }) => `known/${id}.png`,
      ),
    }),
  });
  station.service(Known, {
    needs: { store: Store, environment: Environment },
    create: ({ store, environment }) => new KnownImages(store, environment.dataFolder),
  });
  station.contribute(KnownKeeper, { needs: { known: Known }, create: ({ known }) => known });
  station.contribute(ImageSource, { needs: { known: Known }, create: ({ known }) => known });
  station.contribute(ImageSource, {
    needs: { collections: Collections },
    create: ({ collections }): ImageSource => ({
      kind: 'collection',
      list: async ({ within, limit }) =>
        (await collections.paths(within))
          .slice(-limit)
          .reverse()
          .map((name) => ({ key: `${within}/${name}`, name })),
      fileOf(key) {
        const [name = '', ...path] = key.split('/');
        if (FilePath.safeParse(key).success) return join(collections.folderOf(name), ...path);
        throw new StationError(
          'not_found',
          phrase('inspection.unknown-image', 'No collection has an image named {key}.', { key }),
        );
      },
    }),
  });

  station.implement('inspection.tools', {
    needs: { tools },
    handle: ({ tools }) => tools.map(describe),
  });
  station.implement('inspection.markOf', {
    needs: { known: Known },
    handle: ({ known, input }) => ({
      label: known.find(input.deviceId, input.image)?.label ?? null,
    }),
    watch: ({ known }, changed) => known.changed.on(changed),
  });
  addSetupCalls(station);
  addExampleCalls(station);
  addImagesCall(station);
  addTrialCalls(station);
  addCheckCall(station);
  addCalibrationCalls(station);
}
