import { readFile } from 'node:fs/promises';
import type { InputOf } from '../../shared/contract/index.ts';
import { type Unsubscribe, unsubscribeAll } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { StationBuilder } from '../core/extension.ts';
import { expectRoom } from '../core/files/disk.ts';
import { Transfers } from '../core/files/transfers.ts';
import { type Job, Jobs } from '../core/jobs.ts';
import { paced } from '../core/timing.ts';
import { imageFileOf } from './files.ts';
import { Journal, type ResultJournal } from './journal.ts';
import { queryOf, read } from './reading.ts';
import { recentPeriods } from './shifts.ts';

const CSV_BYTES_A_ROW = 300;

const needs = { journal: Journal };

const noImage = (id: number): StationError =>
  new StationError('not_found', phrase('results.no-image', 'Result {id} has no image.', { id }));

const whenSaved =
  (everyMs: number) =>
  ({ journal }: { journal: ResultJournal }, changed: () => void): Unsubscribe =>
    unsubscribeAll(
      paced(journal.saved, everyMs, changed),
      paced(journal.renamed, everyMs, changed),
    );

async function writeCsv(
  journal: ResultJournal,
  { decimalComma = false, job: _, ...filter }: InputOf<'results.export'>,
  file: string,
  job: Job,
): Promise<void> {
  const input = () => ({ ...queryOf(journal, filter), file, decimalComma });
  const plan = await read(journal, 'beginCsv', input);
  await expectRoom(file, plan.total * CSV_BYTES_A_ROW);
  job.expect(plan.total);
  for (;;) {
    job.signal.throwIfAborted();
    const { count, afterId } = await read(journal, 'continueCsv', () => ({ ...input(), plan }));
    if (afterId === null) return;
    job.advance(count);
    plan.afterId = afterId;
  }
}

function addBatchCalls(station: StationBuilder): void {
  station.implement('results.period', {
    needs,
    handle: ({ journal }) => journal.period,
    watch: ({ journal }, changed) => paced(journal.counted, 100, changed),
  });
  station.implement('results.periods', {
    needs,
    async handle({ journal }) {
      const current = journal.ledger.current();
      const named = await read(journal, 'namedBatches', () => ({}));
      return recentPeriods(current, named, journal.options.shifts, Date.now());
    },
    watch: ({ journal }, changed) => paced(journal.batchChanged, 1000, changed),
  });
  station.implement('results.newBatch', {
    needs,
    handle({ journal, input, audit }) {
      audit({ target: input.batch });
      journal.ledger.newBatch(input.batch || null);
      return journal.queue.save();
    },
  });
}

function addResultCalls(station: StationBuilder): void {
  station.implement('results.get', {
    needs,
    async handle({ journal, input: { id } }) {
      const input = () => ({ id, recipeIds: journal.names.ids });
      const wasWaiting = journal.images.isWaiting(id);
      const result = await read(journal, 'get', input, (early) => Boolean(early?.recipeId));
      if (result) return wasWaiting && !result.hasImage ? { ...result, awaitsImage: true } : result;
      throw new StationError(
        'not_found',
        phrase(
          'results.unknown',
          'There is no result {id}. It may be older than the quota keeps.',
          { id },
        ),
      );
    },
    watch: ({ journal, input }, changed) =>
      journal.images.dealtWith.on((id) => id === input.id && changed()),
  });
  station.implement('results.thumbnail', {
    needs,
    async handle({ journal, input }) {
      const jpeg = await read(journal, 'thumbnail', () => input, Boolean);
      if (!jpeg) throw noImage(input.id);
      return Buffer.from(jpeg);
    },
  });
  station.implement('results.image', {
    needs,
    handle: ({ journal, input: { id } }) =>
      readFile(imageFileOf(journal.folder, id)).catch(() => {
        throw noImage(id);
      }),
  });
}

function addFilteredCalls(station: StationBuilder): void {
  station.implement('results.list', {
    needs,
    handle: ({ journal, input: { before, limit, ...filter } }) =>
      read(
        journal,
        'list',
        () => ({ ...queryOf(journal, filter), before, limit }),
        // The upgrade takes the newest first, so a full page lacks none.
        ({ next }) => next !== null && !journal.backlog.isSalvaging,
      ),
    watch: whenSaved(1000),
  });
  station.implement('results.tally', {
    needs,
    handle: ({ journal, input: { origin, slotMs, ...filter } }) =>
      read(journal, 'tally', () => ({ ...queryOf(journal, filter), origin, slotMs })),
  });
  station.implement('results.trend', {
    needs,
    handle: ({ journal, input: { key, limit, ...filter } }) =>
      read(journal, 'trend', () => ({ ...queryOf(journal, filter), key, limit })),
    watch: whenSaved(2000),
  });
  station.implement('results.faults', {
    needs,
    handle: ({ journal, input }) => read(journal, 'faults', () => queryOf(journal, input)),
    watch: whenSaved(5000),
  });
  station.implement('results.export', {
    needs: { ...needs, transfers: Transfers, jobs: Jobs },
    handle: (call) =>
      call.jobs.run(call, (job) =>
        call.transfers.offer(`results-${new Date().toISOString().slice(0, 10)}.csv`, (file) =>
          writeCsv(call.journal, call.input, file, job),
        ),
      ),
  });
}

export function addCalls(station: StationBuilder): void {
  addBatchCalls(station);
  addResultCalls(station);
  addFilteredCalls(station);
}
