import { RootContainer } from '../core/assemble.ts';
import { Environment } from '../core/environment.ts';
import { defineExtension } from '../core/extension.ts';
import { HealthCheck } from '../core/health.ts';
import { Log } from '../core/log.ts';
import { ImageSource, ResultRecorder } from '../inspection/contract.ts';
import { addCalls } from './calls.ts';
import { imageFileOf, resultsFolder } from './files.ts';
import { Journal, journalNeeds, ResultJournal } from './journal.ts';
import { ResultOptions } from './options.ts';
import { read } from './reading.ts';
import { PartRecorder } from './recorder.ts';
import { recorderOn } from './recording.ts';
import { keepUp } from './upkeep.ts';

export default defineExtension('results', (station) => {
  const needs = { journal: Journal };
  station.options(ResultOptions);
  station.service(Journal, {
    needs: journalNeeds,
    create: (parts) => ResultJournal.open(parts),
    dispose: (journal) => journal.close(),
  });
  station.service(PartRecorder, { needs, create: ({ journal }) => recorderOn(journal) });
  station.contribute(ResultRecorder, {
    needs: { recorder: PartRecorder },
    create: ({ recorder }) => recorder.recordResult as ResultRecorder,
  });
  station.contribute(HealthCheck, {
    needs,
    create:
      ({ journal }) =>
      () =>
        journal.queue.failure === undefined,
  });
  station.hosted({
    name: 'The quotas of the results',
    needs: { ...needs, log: Log },
    start({ journal, log, signal }) {
      const rounds = keepUp(journal, log, signal);
      return () => rounds;
    },
  });
  station.contribute(ImageSource, {
    needs: { environment: Environment, services: RootContainer },
    create: ({ environment, services }): ImageSource => ({
      kind: 'result',
      async list(wanted) {
        const ids = await read(await services.get(Journal), 'withImages', () => wanted);
        return ids.map((id) => ({ key: String(id), name: `Result ${id}` }));
      },
      fileOf: (key) => imageFileOf(resultsFolder(environment.dataFolder), Number(key)),
      partOf: async (key) =>
        read(await services.get(Journal), 'partFacts', () => ({ id: Number(key) })),
    }),
  });
  addCalls(station);
});
