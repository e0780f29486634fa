import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { writeDurably } from '../../core/files/durable.ts';
import { findInstallation, firstInstallation } from '../../core/installation.ts';
import { loginFile, systemdUnit } from '../autostart.ts';
import { stationArguments } from '../options.ts';
import { parseStationUrl } from './window.ts';

/** By full paths, since a login has another PATH. The first launcher follows each update. */
function commandLine(command: Command, ...words: string[]): string[] {
  const launcher = join(firstInstallation(findInstallation().packageFolder), 'bin/sightline.js');
  return [process.execPath, launcher, ...words, ...stationArguments(command)];
}

function parseUser(name: string): string {
  if (/^\w[\w.@-]*$/.test(name)) return name;
  throw new InvalidArgumentError("Give the name of one of the system's users.");
}

export function addAutostartCommands(program: Command): void {
  const autostart = program.command('autostart').description('start with the machine');
  autostart
    .command('enable')
    .description('open the window in kiosk mode whenever this user logs in')
    .option('--panel <url>', 'on a station that runs elsewhere, or as a service', parseStationUrl)
    .action(async ({ panel }: { panel?: string }, command: Command) => {
      const words = [...(panel ? ['panel', panel] : []), '--kiosk'];
      const { path, text } = loginFile(commandLine(command, ...words));
      await writeDurably(path, text);
      console.log(path);
    });
  autostart
    .command('disable')
    .description('take that back')
    .action(async () => {
      const { path } = loginFile([]);
      console.error(existsSync(path) ? `Removed ${path}` : 'Sightline does not start at login.');
      await rm(path, { force: true });
    });
  autostart
    .command('systemd')
    .description('print a systemd unit that runs "sightline serve" on this data folder')
    .option('--user <name>', 'who runs it, in place of this user', parseUser)
    .action(({ user = userInfo().username }: { user?: string }, command: Command) => {
      process.stdout.write(systemdUnit(commandLine(command, 'serve'), user));
    });
}
