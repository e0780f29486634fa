import { homedir } from 'node:os';
import { join } from 'node:path';
import {
  cameraType,
  defineExtension,
  Environment,
  type FieldHints,
  type Json,
  reasonOf,
  z,
} from '../../../sdk.ts';
import { CollectionName, Collections, HardwareCheck, playImages } from '../../../unstable.ts';
import { inNaturalOrder, listFolder, listImages, resolveFolder } from './folder.ts';

const Params = z.strictObject({
  folder: z
    .string()
    .max(4096)
    .default('')
    .meta({
      title: 'Folder',
      description: 'A folder of images on the station. Leave it empty for the sample images.',
      group: 'Source',
      control: 'folder',
    } satisfies FieldHints),
  collection: z
    .string()
    .refine(
      (name) => name === '' || CollectionName.safeParse(name).success,
      'No collection can have this name',
    )
    .default('')
    .meta({
      title: 'Collection',
      description: 'Recorded images, which play in place of the folder.',
      group: 'Source',
      control: 'collection',
    } satisfies FieldHints),
  interval_ms: z
    .int()
    .min(10)
    .max(60_000)
    .default(1000)
    .meta({
      title: 'Interval',
      unit: 'ms',
      group: 'Playback',
      control: 'log-slider',
    } satisfies FieldHints),
  loop: z
    .boolean()
    .default(true)
    .meta({
      title: 'Loop',
      description: 'Start again after the last image.',
      group: 'Playback',
    } satisfies FieldHints),
});

export default defineExtension('file-camera', (station) => {
  station.device(
    cameraType({
      type: 'file-camera',
      title: 'File camera',
      description:
        'Plays a recorded collection, or a folder of PNG, JPEG, TIFF, WebP and BMP images.',
      params: Params,
      identify: ({ folder, collection }) => ({ name: `${collection}/${folder}`, exclusive: false }),
      features: ({ interval_ms, loop }) => ({ Interval: interval_ms, Loop: loop }),
      async connect({ folder, collection }, host) {
        if (collection) {
          const collections = await host.services.get(Collections);
          const list = async (): Promise<string[]> =>
            inNaturalOrder(await collections.paths(collection));
          const open = (name: string): string => join(collections.folderOf(collection), name);
          return playImages({ title: `The collection "${collection}"`, list, open }, host);
        }
        const { dataFolder, packageFolder } = await host.services.get(Environment);
        const path = folder.trim()
          ? await resolveFolder(folder, dataFolder)
          : join(packageFolder, 'resources', 'samples');
        const open = (name: string): string => join(path, name);
        return playImages(
          { title: `The folder ${path}`, list: () => listImages(path), open },
          host,
        );
      },
    }),
  );

  station.contribute(HardwareCheck, {
    needs: { environment: Environment, collections: Collections },
    create({ environment, collections }): HardwareCheck {
      const lacking = async ({ params }: { params: Json }): Promise<string | null> => {
        const { folder = '', collection = '' } = Params.safeParse(params).data ?? {};
        if (collection) {
          return (await collections.names()).includes(collection)
            ? null
            : `There is no collection "${collection}" here.`;
        }
        if (folder.trim()) await listFolder(await resolveFolder(folder, environment.dataFolder));
        return null;
      };
      return {
        types: ['file-camera'],
        lacking: (devices) => Promise.all(devices.map((device) => lacking(device).catch(reasonOf))),
      };
    },
  });
  station.implement('folders.list', {
    needs: { environment: Environment },
    handle: async ({ environment, input: { path } }) =>
      listFolder(path.trim() ? await resolveFolder(path, environment.dataFolder) : homedir()),
  });
});
