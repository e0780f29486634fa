import { Emitter } from '../../../shared/emitter.ts';
import { StationError } from '../../../shared/errors.ts';
import { phrase, phraseOf } from '../../../shared/phrase.ts';
import type { WorkerPool as Pool, PoolRules } from './contract.ts';
import type { Launch } from './launch.ts';
import type { Jobs, Request } from './protocol.ts';
import { Runner } from './runner.ts';

interface Waiting {
  request: Request;
  deadlineMs: number;
  outcome: PromiseWithResolvers<unknown>;
  onTaken(): void;
}

export class WorkerPool<J extends Jobs, Event = never> implements Pool<J, Event> {
  readonly events = new Emitter<Event>();
  readonly crashed = new Emitter<StationError>();
  readonly stopped = new Emitter();
  /** How many jobs the full queue has turned away. */
  turnedAway = 0;
  readonly #rules: Required<PoolRules>;
  readonly #runners: Runner[];
  readonly #idle: Runner[];
  readonly #queue: Waiting[] = [];
  #closed: StationError | undefined;

  constructor(launch: Launch, rules: PoolRules) {
    this.#rules = { size: 1, capacity: 64, deadlineMs: 30_000, ...rules };
    const host = {
      name: rules.name,
      launch,
      onEvent: (event: unknown) => this.events.emit(event as Event),
      onCrash: (error: StationError) => this.crashed.emit(error),
    };
    this.#runners = Array.from({ length: this.#rules.size }, () => new Runner(host));
    this.#idle = [...this.#runners];
  }

  async run<Name extends keyof J & string>(
    job: Name,
    input: Parameters<J[Name]>[0],
    options: { signal?: AbortSignal | undefined; deadlineMs?: number } = {},
  ): Promise<Awaited<ReturnType<J[Name]>>> {
    const { name, capacity } = this.#rules;
    const { signal, deadlineMs = this.#rules.deadlineMs } = options;
    const cancelled = (): StationError =>
      new StationError('aborted', phrase('worker.cancelled', '{job} was cancelled.', { job }));
    if (this.#closed) throw this.#closed;
    if (signal?.aborted) throw cancelled();
    if (this.#queue.length >= capacity) {
      this.turnedAway++;
      throw new StationError(
        'busy',
        phrase('worker.busy', '{worker} is busy: {count} jobs are waiting. Try again.', {
          worker: phraseOf(name),
          count: capacity,
        }),
      );
    }

    const withdraw = (): void => {
      this.#queue.splice(this.#queue.indexOf(waiting), 1);
      waiting.outcome.reject(cancelled());
    };
    const waiting: Waiting = {
      request: { job, input },
      deadlineMs,
      outcome: Promise.withResolvers(),
      onTaken: () => signal?.removeEventListener('abort', withdraw),
    };
    signal?.addEventListener('abort', withdraw);
    this.#queue.push(waiting);
    const runner = this.#idle.pop();
    if (runner) void this.#work(runner);
    return (await waiting.outcome.promise) as Awaited<ReturnType<J[Name]>>;
  }

  async stop(): Promise<void> {
    const closed = new StationError(
      'aborted',
      phrase('worker.stopped', '{worker} has been stopped.', {
        worker: phraseOf(this.#rules.name),
      }),
    );
    this.#closed = closed;
    for (const { outcome, onTaken } of this.#queue.splice(0)) {
      onTaken();
      outcome.reject(closed);
    }
    await Promise.all(this.#runners.map((runner) => runner.stop(closed)));
    this.stopped.emit();
  }

  async #work(runner: Runner): Promise<void> {
    for (let next = this.#queue.shift(); next; next = this.#queue.shift()) {
      const { request, deadlineMs, outcome, onTaken } = next;
      onTaken();
      await runner.run(request, deadlineMs).then(outcome.resolve, outcome.reject);
    }
    this.#idle.push(runner);
  }
}
