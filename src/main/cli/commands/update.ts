import { resolve } from 'node:path';
import type { Command } from 'commander';
import { findInstallation } from '../../core/installation.ts';
import { REPORT_MARK, TRIAL_COMMAND } from '../../update/trial.ts';
import { withClient } from '../client.ts';
import { followed, saveDownload } from '../files.ts';
import { stationOptions } from '../options.ts';
import { printable } from '../output.ts';

async function run(
  source: string | undefined,
  { dryRun = false, rollback }: { dryRun?: boolean; rollback?: boolean },
  command: Command,
): Promise<void> {
  if (Boolean(source) === Boolean(rollback))
    command.error('error: give either a package or --rollback');
  const { rollBack, update } = await import('../../update/update.ts');
  const { dataFolder, configPaths = [] } = stationOptions(command);
  const rules = {
    environment: { dataFolder, ...findInstallation() },
    configPaths,
    dryRun,
    tell: (step: string) => console.error(`${step}…`),
  };
  const backUp = (file: string): Promise<void> =>
    withClient(command, async (client) => {
      const { download } = await followed(client, 'Packing', (job) =>
        client.call('backups.create', { images: false, job }),
      );
      await saveDownload(client, download, file);
    });
  console.log(
    printable(source ? await update(resolve(source), { ...rules, backUp }) : await rollBack(rules)),
  );
}

export function addUpdateCommands(program: Command): void {
  program
    .command('update [package]')
    .description('update an extension, or Sightline itself, from a local .tgz, .zip or folder')
    .option('--dry-run', 'only check it')
    .option('--rollback', 'go back to the version before the last update')
    .action(run);
  program.command(TRIAL_COMMAND, { hidden: true }).action(async (_, command: Command) => {
    const { examineStation } = await import('../../update/trial-run.ts');
    console.log(`\n${REPORT_MARK}${JSON.stringify(await examineStation(stationOptions(command)))}`);
  });
}
