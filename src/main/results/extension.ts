import { readFile } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { StationError } from '../../shared/errors.ts';
import { RootContainer } from '../core/assemble.ts';
import { Dispatcher } from '../core/calls/dispatcher.ts';
import { callerWithRole, innerClient } from '../core/calls/inner-client.ts';
import { Environment } from '../core/environment.ts';
import { defineExtension } from '../core/extension.ts';
import { expectRoom } from '../core/files/disk.ts';
import { Transfers } from '../core/files/transfers.ts';
import { Jobs } from '../core/jobs.ts';
import { Log } from '../core/log.ts';
import { paced } from '../core/timing.ts';
import { ImageSource, ResultRecorder } from '../inspection/contract.ts';
import { imageFileOf, resultsFolder } from './files.ts';
import { Journal, journalNeeds, ResultJournal } from './journal.ts';
import { ResultOptions } from './options.ts';
import { recentPeriods } from './period.ts';
import { PartRecorder } from './recorder.ts';

const TIDY_EVERY_MS = 10_000;
const CSV_BYTES_A_ROW = 300;

export default defineExtension('results', (station) => {
  const needs = { journal: Journal };
  station.options(ResultOptions);
  station.service(Journal, {
    needs: journalNeeds,
    async create(parts) {
      const journal = new ResultJournal(parts);
      await journal.flush();
      return journal;
    },
    dispose: (journal) => journal.close(),
  });
  station.service(PartRecorder, {
    needs,
    create: ({ journal }): PartRecorder => ({
      recordResult: journal.add.bind(journal),
      begin: () => ({
        finish: async (findings) => ({
          ids: findings.map(({ result, frame }) => journal.add(result, frame)),
          batch: journal.period.batch,
        }),
      }),
    }),
  });
  station.contribute(ResultRecorder, {
    needs: { recorder: PartRecorder },
    create: ({ recorder }) => recorder.recordResult as ResultRecorder,
  });
  station.hosted({
    name: 'The quotas of the results',
    needs: { ...needs, log: Log },
    start({ journal, log, signal }) {
      const rounds = (async () => {
        while (!signal.aborted) {
          await journal
            .tidy(signal)
            .catch((err) => log.error({ err }, 'Old results could not be deleted'));
          await delay(TIDY_EVERY_MS, null, { signal }).catch(() => undefined);
        }
      })();
      return () => rounds;
    },
  });
  station.contribute(ImageSource, {
    needs: { environment: Environment, services: RootContainer },
    create: ({ environment, services }): ImageSource => ({
      kind: 'result',
      list: async (wanted) =>
        (await (await services.get(Journal)).read('withImages', wanted)).map((id) => ({
          key: String(id),
          name: `Result ${id}`,
        })),
      fileOf: (key) => imageFileOf(resultsFolder(environment.dataFolder), Number(key)),
    }),
  });

  station.implement('results.period', {
    needs,
    handle: ({ journal }) => journal.period,
    watch: ({ journal }, changed) => paced(journal.counted, 100, changed),
  });
  station.implement('results.periods', {
    needs: { ...needs, options: ResultOptions.monitor, services: RootContainer },
    async handle({ journal, options, services }) {
      const client = innerClient(
        await services.get(Dispatcher),
        callerWithRole('station', 'engineer'),
      );
      const action = 'results.newBatch';
      const { entries } = await client.call('audit.list', { search: action, outcome: 'done' });
      const resets = entries.filter((entry) => entry.action === action);
      return recentPeriods(journal.period, resets, options.value.shifts, new Date());
    },
  });
  station.implement('results.tally', {
    needs,
    async handle({ journal, input: { origin, slotMs, ...filter } }) {
      // A disk that refuses the newest results has raised its alarm.
      await journal.flush().catch(() => undefined);
      return journal.read('tally', { filter, origin, slotMs });
    },
  });
  station.implement('results.newBatch', {
    needs,
    handle({ journal, input, audit }) {
      audit({ target: input.batch });
      return journal.newBatch(input.batch);
    },
  });
  station.implement('results.list', {
    needs,
    handle: ({ journal, input: { before, limit, ...filter } }) =>
      journal.read('list', { filter, before, limit }),
    watch: ({ journal }, changed) => paced(journal.saved, 1000, changed),
  });
  station.implement('results.get', {
    needs,
    handle: ({ journal, input }) => journal.read('get', input),
  });
  station.implement('results.thumbnail', {
    needs,
    handle: async ({ journal, input }) => Buffer.from(await journal.read('thumbnail', input)),
  });
  station.implement('results.image', {
    needs,
    handle: ({ journal, input: { id } }) =>
      readFile(imageFileOf(journal.folder, id)).catch(() => {
        throw new StationError('not_found', `Result ${id} has no image.`);
      }),
  });
  station.implement('results.trend', {
    needs,
    handle: ({ journal, input: { key, limit, ...filter } }) =>
      journal.read('trend', { filter, key, limit }),
    watch: ({ journal }, changed) => paced(journal.saved, 2000, changed),
  });
  station.implement('results.faults', {
    needs,
    handle: ({ journal, input: filter }) => journal.read('faults', { filter }),
    watch: ({ journal }, changed) => paced(journal.saved, 5000, changed),
  });
  station.implement('results.export', {
    needs: { ...needs, transfers: Transfers, jobs: Jobs },
    handle: (call) =>
      call.jobs.run(call, (job) =>
        call.transfers.offer(
          `results-${new Date().toISOString().slice(0, 10)}.csv`,
          async (file) => {
            const {
              journal,
              input: { decimalComma, job: _, ...filter },
            } = call;
            await journal.flush();
            const { total, ...plan } = await journal.read('beginCsv', {
              filter,
              file,
              decimalComma,
            });
            await expectRoom(file, total * CSV_BYTES_A_ROW);
            job.expect(total);
            for (let after: string | null | undefined; after !== null; ) {
              job.signal.throwIfAborted();
              const { count, next }: { count: number; next: string | null } = await journal.read(
                'continueCsv',
                { filter, file, decimalComma, ...plan, after },
              );
              job.advance(count);
              after = next;
            }
          },
        ),
      ),
  });
});
