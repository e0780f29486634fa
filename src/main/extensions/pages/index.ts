import { defineExtension, Log } from '../../sdk.ts';
import { BackedUpFolder } from '../../unstable.ts';
import { addInstructions } from './instructions.ts';
import { Library, libraryNeeds, PageLibrary } from './library.ts';
import { addReports } from './reports.ts';
import { addPageRoutes } from './routes.ts';

/** The cameras and the inspection come first. */
const PRELOAD_AFTER_MS = 15_000;

export default defineExtension('pages', (station) => {
  station.service(Library, { needs: libraryNeeds, create: (parts) => new PageLibrary(parts) });
  for (const name of ['pages', 'templates'])
    station.contribute(BackedUpFolder, { create: () => ({ name, kind: 'data' }) as const });
  station.hosted({
    name: 'The pages',
    needs: { library: Library, log: Log },
    start({ library, log }) {
      const preload = async (): Promise<void> => {
        for (const problem of await library.preload(await library.list())) log.warn(problem);
      };
      const timer = setTimeout(
        () => preload().catch((err) => log.warn({ err }, 'The pages could not be preloaded')),
        PRELOAD_AFTER_MS,
      );
      return () => clearTimeout(timer);
    },
  });
  addPageRoutes(station);
  addInstructions(station);
  addReports(station);
});
