import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { StationBuilder } from './extension.ts';
import { type Token, token } from './services/token.ts';

/** Long work's way to say how far it is, and to hear that it should stop. */
export interface Job {
  signal: AbortSignal;
  /** Adds to what there is to do, in any one unit. */
  expect(amount: number): void;
  advance(amount: number): void;
}

/** Shows the progress of long work on the screens, and lets them cancel it. */
export interface Jobs {
  /** For a call whose input may name a `job`. The call's own context will do. */
  run<T>(
    call: { input: { job?: string | undefined }; signal: AbortSignal },
    work: (job: Job) => Promise<T>,
  ): Promise<T>;
}

export class JobList implements Jobs {
  readonly changed = new Emitter();
  readonly #running = new Map<string, { share: number; cancel: AbortController }>();

  async run<T>(
    call: { input: { job?: string | undefined }; signal: AbortSignal },
    work: (job: Job) => Promise<T>,
  ): Promise<T> {
    const id = call.input.job ?? crypto.randomUUID();
    const state = { share: 0, cancel: new AbortController() };
    const signal = AbortSignal.any([call.signal, state.cancel.signal]);
    let [total, done] = [0, 0];
    this.#running.set(id, state);
    try {
      return await work({
        signal,
        expect(amount) {
          total += amount;
        },
        advance: (amount) => {
          done += amount;
          const share = Math.min(1, Math.floor((100 * done) / Math.max(total, 1)) / 100);
          if (share === state.share) return;
          state.share = share;
          this.changed.emit();
        },
      });
    } catch (error) {
      if (signal.aborted)
        throw new StationError(
          'aborted',
          phrase('job.cancelled', 'Cancelled. Nothing was changed.'),
        );
      if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
      const text = phrase(
        'job.disk-full',
        "The station's disk is full, so nothing was changed. Make room on it.",
      );
      throw new StationError('unavailable', text, { cause: error });
    } finally {
      this.#running.delete(id);
      this.changed.emit();
    }
  }

  get(id: string): { share: number } | null {
    return this.#running.get(id) ?? null;
  }

  cancel(id: string): void {
    this.#running.get(id)?.cancel.abort();
  }
}

export const RunningJobs = token<JobList>('Jobs');
/** The same service, as the SDK has it. */
export const Jobs: Token<Jobs> = RunningJobs;

/** For work that nobody follows. */
export function unwatchedJob(signal: AbortSignal = new AbortController().signal): Job {
  return { signal, expect: () => undefined, advance: () => undefined };
}

export function addJobs(station: StationBuilder): void {
  station.service(RunningJobs, { create: () => new JobList() });
  const needs = { jobs: RunningJobs };
  station.implement('jobs.get', {
    needs,
    handle: ({ jobs, input }) => jobs.get(input.job),
    watch: ({ jobs }, changed) => jobs.changed.on(changed),
  });
  station.implement('jobs.cancel', { needs, handle: ({ jobs, input }) => jobs.cancel(input.job) });
}
