import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import type { StationClient } from '../../../shared/client.ts';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import { FeatureTree } from '../../../shared/features.ts';
import { readSavedFile } from '../../core/files/saved-file.ts';
import { listSettings } from '../../imaging/camera/settings-file/list.ts';
import { readScript } from '../../imaging/camera/settings-file/read.ts';
import { writePersistence } from '../../imaging/camera/settings-file/write.ts';
import { withClient } from '../client.ts';
import { printable, printJson, printTable } from '../output.ts';

/** Gives the id of the running device that has this camera, if one has. */
type FindDevice = (client: StationClient, camera: string) => Promise<string | undefined>;

async function showSettings(file: string, { json }: { json?: boolean }): Promise<void> {
  const { features, skipped } = listSettings(readScript(await readSavedFile(file), file));
  if (json) {
    const plain = skipped.map(({ name, cause, reason }) => ({ name, cause, reason }));
    return printJson({ features, skipped: plain });
  }
  printTable(
    ['NAME', 'VALUE'],
    Object.entries(features).map(([name, value]) => [name, String(value)]),
  );
  if (skipped.length === 0) return;
  console.log();
  printTable(
    ['LEFT OUT', 'WHY'],
    skipped.map(({ name, reason }) => [name, reason]),
  );
}

export function addSettingsCommands(cameraCommand: Command, findDevice: FindDevice): void {
  async function save(
    camera: string,
    { output }: { output: string },
    command: Command,
  ): Promise<void> {
    const text = await withClient(command, async (client) => {
      const deviceId = await findDevice(client, camera);
      if (deviceId) return client.call('cameras.exportSettings', { deviceId });
      const { tree, features } = await client.call('cameras.examine', { camera });
      return writePersistence(new FeatureTree(tree), features);
    });
    await writeFile(output, text).catch((error: unknown) => {
      throw new StationError('unavailable', `${output} cannot be written: ${reasonOf(error)}`);
    });
    console.log(printable(output));
  }

  cameraCommand
    .command('settings')
    .description("list what a file from a vendor's viewer sets; needs no camera")
    .argument('<file>', 'saved by pylon, MVS, Galaxy or Vimba X')
    .option('--json', 'print JSON')
    .action(showSettings);
  cameraCommand
    .command('save')
    .description("save a camera's features as a .pfs file")
    .argument('<camera>', 'a serial number, an IP address, or a device of the running station')
    .option('-o, --output <file>', 'the file to write', 'camera.pfs')
    .action(save);
}
