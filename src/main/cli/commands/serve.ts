import type { Command } from 'commander';
import type { StationOptions } from '../../station.ts';
import { stationOptions } from '../options.ts';
import { stopRequested } from '../stop-request.ts';

export async function serve(options: StationOptions): Promise<void> {
  const stop = stopRequested();
  const [{ openOwnStation }, { WebServer }, { Notices }] = await Promise.all([
    import('../../launch.ts'),
    import('../../extensions/web/index.ts'),
    import('../../core/notices.ts'),
  ]);
  const station = await openOwnStation(options);
  try {
    // With no window, a station that cannot listen is of no use: fail before any camera starts.
    const { url } = await station.services.get(WebServer);
    await station.start();
    const notices = await station.services.get(Notices);
    for (const { message } of notices.list()) console.error(`Warning: ${message}`);
    console.log(`Sightline ready at ${url}`);
    await stop;
  } finally {
    await station.stop();
  }
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the station with no window and serve its UI to a browser')
    .action((_, command: Command) => serve(stationOptions(command)));
}
