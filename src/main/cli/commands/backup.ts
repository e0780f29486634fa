import { createInterface } from 'node:readline/promises';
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

interface RestoreFlags {
  keys: boolean;
  extensions: boolean;
  dryRun?: boolean;
  yes?: boolean;
}

function askPassphrase(): Promise<string> {
  return askHidden('Passphrase').catch((error: StationError) => {
    throw new StationError(
      error.code,
      `${error.message} --no-keys restores it without its passphrase.`,
    );
  });
}

/** Only a person is asked, so a script goes on. */
async function confirm(): Promise<void> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) return;
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await reader.question('Restore it? [y/N] ').catch(() => '');
  reader.close();
  if (!/^y/i.test(answer.trim()))
    throw new StationError('aborted', 'Cancelled. Nothing was changed.');
}

function restore(file: string, flags: RestoreFlags, command: Command): Promise<void> {
  return withClient(command, (client) =>
    withUpload(client, file, async (upload) => {
      const { keys, created } = await client.call('backups.inspect', { upload });
      const passphrase = keys === 'sealed' && flags.keys ? await askPassphrase() : undefined;
      const input = { upload, passphrase, withoutExtensions: !flags.extensions };
      const { missing, accounts, extensions } = await client.call('backups.preview', input);
      const notes = [...accounts, ...missing, ...extensions];
      for (const { text } of notes) console.error(`Warning: ${printable(text)}`);
      const backup = `The backup${created && ` of ${printable(created)}`}`;
      if (flags.dryRun) return console.log(`${backup} was not restored. Nothing was changed.`);
      if (notes.length > 0 && !flags.yes) await confirm();

      const { keysRestored } = await followed(client, 'Restoring', (job) =>
        client.call('backups.restore', { ...input, withoutKeys: !flags.keys, job }),
      );
      if (keys !== 'none' && !keysRestored) {
        console.error(
          'Warning: The private keys were not restored. Secrets open only if this station has them already.',
        );
      }
      console.log(`${backup} has been restored.`);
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
    .option('--no-extensions', "do not install the backup's extensions")
    .option('--dry-run', 'only say what will be missing, and which accounts change')
    .option('-y, --yes', 'do not ask before going on')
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
