import { resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { dataFolderOf, prepareDataFolder } from '../core/data-folder.ts';
import type { StationOptions } from '../station.ts';

type Given = { data?: string; port?: number; config?: string[] };

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 65535; 0 takes any free port.');
}

/** These hold before and after any subcommand. */
export function addStationOptions(program: Command): void {
  program
    .option('--data <dir>', "the station's data folder (default: SIGHTLINE_DATA, else the user's)")
    .option(
      '--config <path>',
      'a further settings file or folder; may be repeated',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option('--port <n>', "the web server's port, in place of the one in web.socket", parsePort);
}

export function stationOptions(command: Command): StationOptions {
  const { data, port, config = [] } = command.optsWithGlobals<Given>();
  return {
    dataFolder: prepareDataFolder(data),
    configPaths: config.map((path) => resolve(path)),
    flags: port === undefined ? {} : { web: { port } },
  };
}

/** The same options, for another process, whatever its working folder. */
export function stationArguments(command: Command): string[] {
  const { data, port, kiosk, config = [] } = command.optsWithGlobals<Given & { kiosk?: boolean }>();
  // A kiosk shows what is wrong with its folder and tries again, since a drive may yet be mounted.
  const dataFolder = kiosk ? dataFolderOf(data) : prepareDataFolder(data);
  return [
    `--data=${dataFolder}`,
    ...config.map((path) => `--config=${resolve(path)}`),
    ...(port === undefined ? [] : [`--port=${port}`]),
  ];
}
