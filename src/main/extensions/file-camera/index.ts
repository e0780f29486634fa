import { homedir } from 'node:os';
import { join } from 'node:path';
import {
  Codecs,
  cameraType,
  defineExtension,
  Environment,
  type FieldHints,
  Frames,
  z,
} from '../../sdk.ts';
import { listFolder, resolveFolder } from './folder.ts';
import { Player } from './player.ts';
import { Playlist } from './playlist.ts';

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
      description: 'Plays a folder of PNG, JPEG, TIFF, WebP and BMP images.',
      params: Params,
      identify: ({ folder }) => ({ name: folder, exclusive: false }),
      features: ({ interval_ms, loop }) => ({ Interval: interval_ms, Loop: loop }),
      async connect({ folder }, host) {
        const { dataFolder, packageFolder } = await host.services.get(Environment);
        const path = folder.trim()
          ? await resolveFolder(folder, dataFolder)
          : join(packageFolder, 'resources', 'samples');
        const playlist = new Playlist(path, await host.services.get(Codecs));
        return new Player(playlist, await host.services.get(Frames), host);
      },
    }),
  );

  station.implement('folders.list', {
    needs: { environment: Environment },
    handle: async ({ environment, input: { path } }) =>
      listFolder(path.trim() ? await resolveFolder(path, environment.dataFolder) : homedir()),
  });
});
