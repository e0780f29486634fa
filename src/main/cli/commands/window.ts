import { resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { StationError } from '../../../shared/errors.ts';
import { openedFile } from '../../../shared/link.ts';
import { runWindow } from '../electron-process.ts';
import { stationArguments, stationOptions } from '../options.ts';
import { serve } from './serve.ts';

export function parseStationUrl(text: string): string {
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url.origin;
  throw new InvalidArgumentError("Give the station's address, as in http://127.0.0.1:8080.");
}

function shellArguments(command: Command): string[] {
  const { kiosk } = command.optsWithGlobals<{ kiosk?: boolean }>();
  return [...stationArguments(command), ...(kiosk ? ['--kiosk'] : [])];
}

export function addWindowCommands(program: Command): void {
  program.option('--kiosk', 'fill the screen, with no menu and no frame');

  program
    .command('window', { isDefault: true, hidden: true })
    .allowExcessArguments()
    .action(async (_, command: Command) => {
      const [file] = command.args;
      if (file && !openedFile.ending.test(file)) command.error(`error: unknown command '${file}'`);
      const outcome = await runWindow([
        ...shellArguments(command),
        ...(file ? [resolve(file)] : []),
      ]);
      if ('exitCode' in outcome) {
        process.exitCode = outcome.exitCode;
        return;
      }
      if (outcome.mend) console.error(outcome.mend);
      if (file) {
        const advice = 'Use "sightline recipe import".';
        throw new StationError('unavailable', `${outcome.unavailable}. ${advice}`);
      }
      console.error(`${outcome.unavailable}, so Sightline serves its UI to a browser instead.`);
      await serve(stationOptions(command));
    });

  program
    .command('panel')
    .description('open the window on a station that runs elsewhere')
    .argument('<url>', "the station's address", parseStationUrl)
    .action(async (url: string, _, command: Command) => {
      const outcome = await runWindow([...shellArguments(command), `--panel=${url}`]);
      if ('unavailable' in outcome) {
        if (outcome.mend) console.error(outcome.mend);
        throw new StationError('unavailable', `${outcome.unavailable}. Open ${url} in a browser.`);
      }
      process.exitCode = outcome.exitCode;
    });
}
