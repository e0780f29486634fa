import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import {
  type CameraBackend,
  type CameraHost,
  cameraType,
  DeviceFiles,
  DeviceOffline,
  type DeviceType,
  Environment,
  type FieldHints,
  phrase,
  phraseOfError,
  playImages,
  type Slides,
  z,
} from '../../sdk.ts';
import { Collections, DeviceId, filesBelow, Name } from '../../unstable.ts';
import { forward } from './forward.ts';
import type { Recorder } from './recorder.ts';
import { Recordings } from './recordings.ts';

/** Pilatus records until the disk is full. */
const PERMANENT_LIMIT_MB = 100_000;

const Params = z.strictObject({
  mode: z.enum(['File', 'Streaming']).default('File'),
  file: z
    .strictObject({
      active: z
        .union([
          z.literal('Undefined'),
          z.strictObject({ Named: Name }),
          z.strictObject({ External: z.string() }),
        ])
        .default('Undefined')
        .meta({
          title: 'Collection',
          description: '"Undefined" for the first, {"Named": "name"} or {"External": "folder"}',
        } satisfies FieldHints),
      auto_restart: z.boolean().default(true),
      file_ending: z.string().default('png'),
      interval: z
        .int()
        .min(0)
        .default(500)
        .meta({ unit: 'ms' } satisfies FieldHints),
    })
    .prefault({}),
  streaming: z.strictObject({ source_device_id: DeviceId.nullable().default(null) }).prefault({}),
  permanent_recording: z
    .strictObject({ collection_name: Name, source_id: DeviceId })
    .nullable()
    .default(null),
});
type Params = z.output<typeof Params>;

export const EMULATION_TYPES = ['pilatus-emulation-camera', 'engineering-emulation-camera'];

/** `first` is the station's first collection, which plays where none is named. */
export function collectionPlayedBy(params: unknown, first: string | undefined): string | undefined {
  const { data } = Params.safeParse(params);
  if (data?.mode !== 'File') return undefined;
  const { active } = data.file;
  if (active === 'Undefined') return first;
  return 'Named' in active ? active.Named : undefined;
}

const sourceOf = ({ permanent_recording, streaming }: Params): string | null =>
  permanent_recording?.source_id ?? streaming.source_device_id;

/** A collection is the device's own files in a folder of its name, and the station's of that name. */
async function slidesOf(
  { active, file_ending }: Params['file'],
  host: CameraHost,
  deviceId: string,
): Promise<Slides> {
  const wanted = (paths: string[]): string[] =>
    paths.filter((path) => path.endsWith(file_ending)).sort();
  if (typeof active === 'object' && 'External' in active) {
    const folder = resolve((await host.services.get(Environment)).dataFolder, active.External);
    await stat(folder).catch(() => {
      throw new DeviceOffline(
        phrase('emulation.no-folder', 'The folder {folder} does not exist.', { folder }),
      );
    });
    return {
      title: phrase('replay.folder', 'The folder {path}', { path: folder }),
      list: async () => wanted(await filesBelow(folder)),
      open: (path) => resolve(folder, path),
    };
  }
  const files = await host.services.get(DeviceFiles);
  const collections = await host.services.get(Collections);
  const first = files
    .list(deviceId)
    .find((path) => path.includes('/'))
    ?.split('/')[0];
  const name = active === 'Undefined' ? (first ?? (await collections.names())[0]) : active.Named;
  if (name === undefined)
    throw new DeviceOffline(
      phrase('emulation.no-collection', 'There is no collection to play. Record one.'),
    );
  let own = new Set<string>();
  return {
    title: phrase('replay.collection', 'The collection "{name}"', { name }),
    async list() {
      const inFolder = files.list(deviceId).filter((path) => path.startsWith(`${name}/`));
      own = new Set(inFolder.map((path) => path.slice(name.length + 1)));
      return wanted([...new Set([...own, ...(await collections.paths(name))])]);
    },
    open: (path) =>
      own.has(path)
        ? files.read(deviceId, `${name}/${path}`)
        : resolve(collections.folderOf(name), path),
  };
}

function backendFor(deviceId: string): CameraBackend<Params> {
  return {
    type: 'pilatus-emulation-camera',
    title: 'Emulation camera of Pilatus',
    offered: false,
    params: Params,
    identify: (params) => ({
      name: JSON.stringify([
        params.mode,
        params.file.active,
        params.file.file_ending,
        sourceOf(params),
      ]),
      exclusive: false,
    }),
    features: ({ mode, file }) =>
      mode === 'File'
        ? [
            ['Interval', file.interval],
            ['Loop', file.auto_restart],
          ]
        : [],
    connect: async (params, host) =>
      params.mode === 'File'
        ? playImages(await slidesOf(params.file, host, deviceId), host)
        : forward(sourceOf(params), host),
  };
}

export const emulationCamera: DeviceType<Params> = {
  ...cameraType(backendFor('')),
  async start(context) {
    const recordings = await context.services.get(Recordings);
    let recorder: Recorder | undefined;
    const record = async ({ permanent_recording: wanted }: Params): Promise<void> => {
      await recorder?.stop();
      recorder = undefined;
      if (!wanted) return;
      const plan = { collection: wanted.collection_name, deviceId: wanted.source_id };
      recorder = recordings.run({ ...plan, limitMb: PERMANENT_LIMIT_MB, permanent: true });
    };
    context.onStop(() => recorder?.stop());
    // In a switch, the last recipe's camera may still be recording into the same collection.
    await record(context.params).catch((error: unknown) => {
      throw new DeviceOffline(phraseOfError(error));
    });
    return cameraType(backendFor(context.id)).start({
      ...context,
      onParams: (apply) =>
        context.onParams(async (params, handling) => {
          await record(params);
          await apply(params, handling);
        }),
    });
  },
};
