import type { Emitter } from '../../../shared/emitter.ts';
import type { StationError } from '../../../shared/errors.ts';
import { token } from '../services/token.ts';
import type { Jobs } from './protocol.ts';

export interface PoolRules {
  /** Begins the sentences of its errors, such as `The image decoder`. */
  name: string;
  /** How many workers may run side by side. The default, 1, suits a worker that keeps state. */
  size?: number;
  /** How many jobs may wait. */
  capacity?: number;
  /** How long a job may run before its worker is killed. The wait in the queue does not count. */
  deadlineMs?: number;
}

export interface HelperRules {
  /** For a stream of frames: an event's bytes are overwritten once its listeners have returned. */
  reusesEventBytes?: boolean;
}

/** Supervised workers behind one queue. They start at the first job, and again after a crash. */
export interface WorkerPool<J extends Jobs, Event = never> {
  /** What a worker sends with the function that `serveJobs` returns. */
  readonly events: Pick<Emitter<Event>, 'on'>;
  /** A worker has crashed or was killed, and whatever it held is lost. */
  readonly crashed: Pick<Emitter<StationError>, 'on'>;
  /**
   * Rejects with `busy`, `timeout`, `aborted`, `unavailable` after a crash, or the job's own error.
   * `signal` withdraws a job that still waits; one that has begun runs to its end.
   */
  run<Name extends keyof J & string>(
    job: Name,
    input: Parameters<J[Name]>[0],
    options?: { signal?: AbortSignal | undefined; deadlineMs?: number },
  ): Promise<Awaited<ReturnType<J[Name]>>>;
  /** Ends the workers, and rejects their jobs with `aborted`. */
  stop(): Promise<void>;
}

/**
 * Runs work off the main thread. `entry` is the path of a file that calls `serveJobs`. A pool that
 * its owner has not stopped ends with the station.
 */
export interface Workers {
  /** For pixel loops over shared memory. */
  threads<J extends Jobs, Event = never>(entry: string, rules: PoolRules): WorkerPool<J, Event>;
  /** For native libraries, which may hang or crash. Each is a process on the pinned plain Node. */
  helpers<J extends Jobs, Event = never>(
    entry: string,
    rules: PoolRules & HelperRules,
  ): WorkerPool<J, Event>;
}

export const Workers = token<Workers>('Workers');
