import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { FilePath } from '../../shared/contract/devices.ts';
import { StationError } from '../../shared/errors.ts';
import { Actors } from '../core/actors/actors.ts';
import { BuiltDeviceType, type DeviceType } from '../core/actors/device.ts';
import { BackedUpFolder } from '../core/backed-up-folder.ts';
import { Environment } from '../core/environment.ts';
import { defineExtension } from '../core/extension.ts';
import { all } from '../core/services/token.ts';
import { StoreSchema } from '../core/store/schema.ts';
import { Store } from '../core/store/store.ts';
import { Workers } from '../core/workers/workers.ts';
import { Collections } from '../imaging/collections.ts';
import { ImageSource, Inspections, InspectionTool, type NumberedPart } from './contract.ts';
import { startInspection } from './device.ts';
import { Known, KnownImages, knownSchema } from './known.ts';
import { InspectionLine, Line } from './line.ts';
import { describe, type Params, paramsSchema } from './params.ts';
import { Runners, ToolRunner } from './pipeline.ts';
import { addSetupCalls } from './setup-calls.ts';
import { addTrialCalls } from './trial-calls.ts';

export default defineExtension('inspection', (station) => {
  const tools = all(InspectionTool);
  station.contribute(BuiltDeviceType, {
    needs: { tools },
    create: ({ tools }): DeviceType<Params> => ({
      type: 'inspection',
      kind: 'inspection',
      title: 'Inspection',
      description: "Judges each part in a camera's images with a list of tools.",
      params: paramsSchema(tools),
      start: startInspection,
    }),
  });
  station.service(Runners, {
    needs: { tools, workers: Workers },
    create: ({ tools, workers }) => ({
      line: new ToolRunner(tools, workers, Math.min(4, availableParallelism())),
      bench: new ToolRunner(tools, workers, 1),
    }),
  });
  station.service(Line, {
    needs: { actors: Actors },
    create: ({ actors }) => new InspectionLine(actors),
  });
  station.service(Inspections, { needs: { line: Line }, create: ({ line }) => line });

  station.contribute(StoreSchema, { create: () => knownSchema });
  station.contribute(BackedUpFolder, { create: () => ({ name: 'known', kind: 'data' }) as const });
  station.service(Known, {
    needs: { store: Store, environment: Environment },
    create: ({ store, environment }) => new KnownImages(store, environment.dataFolder),
  });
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
        throw new StationError('not_found', `No collection has an image named ${key}.`);
      },
    }),
  });

  const needs = { line: Line };
  station.implement('inspection.tools', {
    needs: { tools },
    handle: ({ tools }) => tools.map(describe),
  });
  station.implement('inspection.state', {
    needs,
    handle: ({ line: { paused, external } }) => ({ paused, external }),
    watch: ({ line }, changed) => line.changed.on(changed),
  });
  station.implement('inspection.pause', {
    needs,
    handle({ line, input: { paused }, audit }) {
      audit({ changes: [{ field: 'paused', old: line.paused, new: paused }] });
      line.pause(paused);
    },
  });
  station.implement('inspection.trigger', {
    needs,
    async handle({ line, input: { partId }, caller, audit }) {
      // Each part has its stored result, and the trail must not grow with them.
      if (partId !== undefined) audit({ target: `Part ${partId}`, routine: true });
      if (!line.mayTrigger(caller.via))
        throw new StationError('conflict', 'The PLC gives the triggers now.');
      const results = await line.trigger(partId);
      const decisive = results.find(({ pass }) => !pass) ?? (results[0] as NumberedPart);
      const code = results.find((result) => result.code !== null)?.code ?? null;
      return {
        ...decisive,
        resultId: decisive.id,
        code,
        outputs: results.flatMap(({ outputs }) => outputs),
      };
    },
  });
  addSetupCalls(station);
  addTrialCalls(station);
});
