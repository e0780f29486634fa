import { readFile } from 'node:fs/promises';
import { parse } from 'node:path';
import {
  Actors,
  defineExtension,
  phrase,
  phraseOfError,
  StationError,
  token,
  unsubscribeAll,
} from '../../sdk.ts';
import {
  Codecs,
  CollectionName,
  Collections,
  IMAGE_ENDING,
  Serial,
  StoreSchema,
  Transfers,
} from '../../unstable.ts';
import { addDriftWatch } from './drift-watch.ts';
import { EMULATION_TYPES, emulationCamera } from './emulation-camera.ts';
import { addPlayers } from './players.ts';
import { RecordingList, Recordings, recordingNeeds, recordingSchema } from './recordings.ts';
import { addReferenceCalls } from './reference-calls.ts';
import { addReferences } from './references.ts';
import { CollectionSizes } from './sizes.ts';

const Sizes = token<CollectionSizes>('CollectionSizes');
/** A recording changes its counts with every frame, and nobody reads that fast. */
const SHOW_EVERY_MS = 250;

/** As near to the name given as any file system takes, and none of those taken. */
function freeFileName(given: string, taken: string[]): string {
  const { name, ext } = parse(given.split(/[\\/]/).at(-1) ?? '');
  const cleaned = [...name.replaceAll(/[:*?"<>|\p{Cc}]/gu, '_')].slice(0, 50).join('');
  const stem = CollectionName.safeParse(cleaned).data ?? 'image';
  const used = new Set(taken.map((path) => path.toLowerCase()));
  for (let count = 1; ; count++) {
    const file = `${stem}${count > 1 ? ` (${count})` : ''}${IMAGE_ENDING.test(ext) ? ext : '.png'}`;
    if (!used.has(file.toLowerCase())) return file;
  }
}

export default defineExtension('recording', (station) => {
  addReferences(station);
  addReferenceCalls(station);
  addDriftWatch(station);
  addPlayers(station);
  for (const type of EMULATION_TYPES) station.device({ ...emulationCamera, type });
  station.contribute(StoreSchema, { create: () => recordingSchema });
  station.service(Recordings, {
    needs: recordingNeeds,
    create: (parts) => new RecordingList(parts),
    dispose: (recordings) => recordings.close(),
  });
  station.service(Sizes, {
    needs: { collections: Collections },
    create: ({ collections }) => new CollectionSizes(collections),
  });
  station.hosted({
    name: 'The permanent recordings',
    needs: { recordings: Recordings },
    start: ({ recordings }) => recordings.resumePermanent(),
  });

  station.implement('collections.list', {
    needs: { collections: Collections, recordings: Recordings, sizes: Sizes },
    handle: async ({ collections, recordings, sizes }) =>
      Promise.all(
        (await collections.names()).map(async (name) => {
          const { images, bytes } = await sizes.of(name);
          return { name, images, bytes, recording: recordings.statusOf(name) };
        }),
      ),
    watch({ collections, recordings }, changed) {
      let timer: NodeJS.Timeout | undefined;
      const soon = (): void => {
        timer ??= setTimeout(() => {
          timer = undefined;
          changed();
        }, SHOW_EVERY_MS);
      };
      return unsubscribeAll(collections.changed.on(soon), recordings.changed.on(soon), () =>
        clearTimeout(timer),
      );
    },
  });
  station.implement('collections.record', {
    needs: { recordings: Recordings, actors: Actors },
    async handle({ recordings, actors, input: { name, ...plan } }) {
      if (!actors.statuses().some(({ id, kind }) => id === plan.deviceId && kind === 'camera')) {
        throw new StationError(
          'unknown_device',
          phrase('recording.unknown-camera', 'No camera with the id {id} is running.', {
            id: plan.deviceId,
          }),
        );
      }
      await recordings.start({ collection: name, ...plan });
    },
  });
  station.implement('collections.stop', {
    needs: { recordings: Recordings },
    handle: ({ recordings, input }) => recordings.stop(input.name),
  });
  station.implement('collections.delete', {
    needs: { recordings: Recordings },
    handle: ({ recordings, input }) => recordings.delete(input.name),
  });

  const adding = new Serial();
  station.implement('collections.add', {
    needs: { collections: Collections, transfers: Transfers, codecs: Codecs },
    async handle({ collections, transfers, codecs, input: { name, upload }, signal, audit }) {
      const { name: given, path } = transfers.get(upload);
      try {
        await codecs.decode(path, signal).catch((error: unknown) => {
          throw new StationError(
            'invalid_input',
            phrase('recording.not-added', '{name} was not added. {cause}', {
              name: given,
              cause: phraseOfError(error),
            }),
          );
        });
        return await adding.run(async () => {
          const file = freeFileName(given, await collections.paths(name));
          await collections.add(name, file, await readFile(path));
          audit({ target: `${name}/${file}` });
          return { file };
        });
      } finally {
        await transfers.end(upload);
      }
    },
  });
});
