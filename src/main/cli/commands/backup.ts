import type { Command } from 'commander';
import { StationError } from '../../../shared/errors.ts';
import { withClient } from '../client.ts';
import { followed, saveDownload, withUpload } from '../files.ts';
import { printable, printJson, printTable } from '../output.ts';
import { askHidden } from '../prompt.ts';

async function create(
  file: string | undefined,
  {
    output = file,
    passphrase: asks,
    images,
  }: { output?: string; passphrase?: boolean; images: boolean },
  command: Command,
): Promise<void> {
  const passphrase = asks ? await askHidden('Passphrase', { confirm: true }) : undefined;
  await withClient(command, async (client) => {
    const { download, keys } = await followed(client, 'Packing', (job) =>
      client.call('backups.create', { passphrase, images, job }),
    );
    await saveDownload(client, download, output ?? download.name);
    if (keys === 'left-out')
      console.error('Note: The private keys are left out. --passphrase puts them in, encrypted.');
    console.log(printable(output ?? download.name));
  });
}

function restore(
  file: string,
  { keys: withKeys }: { keys: boolean },
  command: Command,
): Promise<void> {
  return withClient(command, (client) =>
    withUpload(client, file, async (upload) => {
      const { keys, created } = await client.call('backups.inspect', { upload });
      const passphrase =
        keys === 'sealed' && withKeys
          ? await askHidden('Passphrase').catch((error: StationError) => {
              throw new StationError(
                error.code,
                `${error.message} --no-keys restores it without its passphrase.`,
              );
            })
          : undefined;
      const input = { upload, passphrase, withoutKeys: !withKeys };
      const { keysRestored } = await followed(client, 'Restoring', (job) =>
        client.call('backups.restore', { ...input, job }),
      );
      if (keys !== 'none' && !keysRestored) {
        console.error(
          'Warning: The private keys were not restored. Secrets open only if this station has them already.',
        );
      }
      console.log(`The backup${created && ` of ${printable(created)}`} has been restored.`);
    }),
  );
}

async function list({ json }: { json?: boolean }, command: Command): Promise<void> {
  const kept = await withClient(command, (client) => client.call('backups.list', {}));
  if (json) printJson(kept);
  else
    printTable(
      ['NAME', 'SCOPE', 'BYTES'],
      kept.map(({ name, scope, size }) => [name, scope, String(size)]),
    );
}

function supportBundle({ output }: { output?: string }, command: Command): Promise<void> {
  return withClient(command, async (client) => {
    const download = await client.call('support.bundle', {});
    await saveDownload(client, download, output ?? download.name);
    console.log(printable(output ?? download.name));
  });
}

export function addBackupCommands(program: Command): void {
  const output = ['-o, --output <file>', 'the file to write'] as const;
  const backup = program.command('backup').description('back up and restore the whole station');
  backup
    .command('create [file]')
    .description('pack the station into one file')
    .option(...output)
    .option('--passphrase', 'ask for a passphrase, and put the private keys in under it')
    .option('--no-images', 'leave out the recorded collections')
    .action(create);
  backup
    .command('restore <file>')
    .description('put a backup in the place of this station, which is backed up first')
    .option('--no-keys', 'do not ask for the passphrase, and leave the private keys out')
    .action(restore);
  backup
    .command('list')
    .description('list the automatic backups')
    .option('--json', 'print JSON')
    .action(list);
  program
    .command('support-bundle')
    .description('pack the logs, versions, device states and masked settings')
    .option(...output)
    .action(supportBundle);
}
