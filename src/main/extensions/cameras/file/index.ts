import { join } from 'node:path';
import {
  cameraType,
  defineExtension,
  Environment,
  type FieldHints,
  HardwareCheck,
  ImageFiles,
  isCollectionName,
  type Json,
  type Phrase,
  phrase,
  phraseOfError,
  playImages,
  z,
} from '../../../sdk.ts';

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
    .refine((name) => name === '' || isCollectionName(name), 'No collection can have this name')
    .default('')
    .meta({
      title: 'Collection',
      description: 'Recorded images, which play in place of the folder.',
      group: 'Source',
      control: 'collection',
    } satisfies FieldHints),
  samples: z
    .enum(['parts', 'trays'])
    .default('parts')
    .meta({
      title: 'Sample images',
      group: 'Source',
      labels: { parts: 'Machined parts', trays: 'Trays in colour' },
      when: { folder: [''], collection: [''] },
    } satisfies FieldHints),
  bit_depth: z
    .int()
    .min(8)
    .max(16)
    .nullable()
    .default(null)
    .meta({
      title: 'Bit depth',
      description:
        'How many bits the camera filled, for 16-bit files that do not say. Leave it empty to go by the files.',
      group: 'Source',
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

const SAMPLE_FOLDERS = { parts: 'samples', trays: 'trays' };

export default defineExtension('file-camera', (station) => {
  station.device(
    cameraType({
      type: 'file-camera',
      title: 'File camera',
      description:
        'Plays a recorded collection, or a folder of PNG, JPEG, TIFF, WebP, BMP, PGM and PPM images.',
      params: Params,
      identify: ({ folder, collection, samples, bit_depth }) => ({
        name: JSON.stringify([collection, folder, samples, bit_depth]),
        exclusive: false,
      }),
      features: ({ interval_ms, loop }) => ({ Interval: interval_ms, Loop: loop }),
      async connect({ folder, collection, samples, bit_depth }, host) {
        const files = await host.services.get(ImageFiles);
        const { packageFolder } = await host.services.get(Environment);
        const path = folder.trim() || join(packageFolder, 'resources', SAMPLE_FOLDERS[samples]);
        const slides = collection ? files.collection(collection) : await files.folder(path);
        return playImages({ ...slides, bitDepth: bit_depth ?? undefined }, host);
      },
    }),
  );

  station.contribute(HardwareCheck, {
    needs: { files: ImageFiles },
    create: ({ files }): HardwareCheck => ({
      types: ['file-camera'],
      lacking: (devices) =>
        Promise.all(devices.map(({ params }) => lacking(params, files).catch(phraseOfError))),
    }),
  });
});

/** Rejects if the folder cannot be read. */
async function lacking(params: Json, files: ImageFiles): Promise<Phrase | null> {
  const { folder = '', collection = '' } = Params.safeParse(params).data ?? {};
  if (collection) {
    if ((await files.collectionNames()).includes(collection)) return null;
    return phrase('file-camera.no-collection', 'There is no collection "{collection}" here.', {
      collection,
    });
  }
  if (folder.trim()) await (await files.folder(folder)).list();
  return null;
}
