import { type Command, Option } from 'commander';
import { StationError } from '../../../../shared/errors.ts';
import { rotate, undoRotation } from '../../../secrets/rotation.ts';
import { printJson, printTable } from '../../output.ts';
import { filesToSearch, placesOf, recipientIn, settingsFiles } from './places.ts';

interface Flags {
  publicKey?: string;
  dryRun?: boolean;
  undo?: boolean;
  force?: boolean;
  json?: boolean;
}

async function run(paths: string[], flags: Flags, command: Command): Promise<void> {
  const places = placesOf(command);
  if (flags.undo) {
    if (paths.length > 0) command.error('error: --undo takes no paths');
    const backup = await undoRotation(places, flags.force);
    return console.error(`The last rotation is undone. What it replaced is in ${backup}.`);
  }
  const files = [...(await settingsFiles(command)), ...(await filesToSearch(command, paths))];
  const recipient = flags.publicKey ? await recipientIn(flags.publicKey) : undefined;
  const report = await rotate(places, files, { recipient, dryRun: flags.dryRun }).catch((error) => {
    if (error?.code !== 'decryption_failed') throw error;
    throw new StationError(error.code, `${error.message} Nothing was changed.`);
  });
  const rows = report.files.map(({ file, secrets }) => [file, String(secrets)]);
  if (flags.json) printJson(report);
  else if (rows.length > 0) printTable(['FILE', 'SECRETS'], rows);
  console.error(
    report.backup
      ? `The keys are replaced. The backup is ${report.backup}; --undo restores it.`
      : 'This was a dry run. Nothing was changed.',
  );
}

export function addRotateCommand(secret: Command): void {
  secret
    .command('rotate')
    .description("replace the station's keys and encrypt its files' secrets anew, all or none")
    .argument('[paths...]', "files and folders besides the station's settings files")
    .option('--public-key <path>', "encrypt .c5encval secrets for this key, not the station's")
    .option('--dry-run', 'only check that it would work')
    .addOption(
      new Option('--undo', 'restore the backup of the last rotation').conflicts([
        'publicKey',
        'dryRun',
        'json',
      ]),
    )
    .option('-y, --force', 'with --undo, also replace files that were edited since')
    .option('--json', 'print JSON')
    .action(run);
}
