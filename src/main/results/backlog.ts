import { setTimeout as delay } from 'node:timers/promises';
import { Emitter } from '../../shared/emitter.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { DatabaseThreads } from './database-threads.ts';
import type { OldSetups } from './old-setups.ts';
import type { RecipeNames } from './recipe-names.ts';
import type { Standing } from './store/writer.worker.ts';
import { describeLosses, type Trouble } from './troubles.ts';

const RETRY_MS = 2000;

export interface BacklogParts {
  database: DatabaseThreads;
  names: RecipeNames;
  trouble: Trouble;
  oldSetups(): OldSetups;
  /** Stores the batches that old results are sorted into. Rejects if it cannot. */
  prepare(): Promise<void>;
  /** Runs when all results are in their tables. */
  conclude(): Promise<void>;
}

/** Brings salvaged results, and those of the first schema, into the tables while the line runs. */
export class Backlog {
  /** Fires after each step, and at the end. */
  readonly advanced = new Emitter();
  readonly #parts: BacklogParts;
  readonly #stopping = new AbortController();
  #standing: Standing | undefined;
  #working: Promise<void> | undefined;
  /** Why the last step failed, if it did. */
  #failure: StationError | undefined;

  constructor(parts: BacklogParts) {
    this.#parts = parts;
  }

  get isPending(): boolean {
    return this.#working !== undefined;
  }

  get isSalvaging(): boolean {
    return this.#standing?.damaged !== undefined;
  }

  /** Call whenever a database has been opened. */
  takeUp(standing: Standing): void {
    this.#note(standing);
    if (!this.#hasWork || this.#working) return;
    this.#working = this.#work().finally(() => {
      this.#working = undefined;
      this.advanced.emit();
    });
  }

  /** Rejects if it is stuck, so that nobody takes some of the results for all. */
  async done(): Promise<void> {
    while (this.#working) {
      if (this.#failure) throw this.#failure;
      const { promise, resolve } = Promise.withResolvers<void>();
      const stopListening = this.advanced.on(resolve);
      await promise;
      stopListening();
    }
    this.#stopping.signal.throwIfAborted();
  }

  async stop(): Promise<void> {
    const stopped = phrase('results.stopping', 'The station is stopping.');
    this.#stopping.abort(new StationError('aborted', stopped));
    await this.#working;
  }

  get #hasWork(): boolean {
    return Boolean(this.#standing?.damaged || this.#standing?.hasOldResults);
  }

  #note(standing: Standing): void {
    this.#standing = standing;
    this.#parts.names.learn(standing.recipes);
    if (standing.damaged === undefined) return;
    this.#parts.trouble(
      'results-damaged',
      phrase('results.damaged', 'The results were damaged, and were moved to {folder}.', {
        folder: standing.damaged,
      }),
    );
  }

  async #work(): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      try {
        await this.#parts.prepare();
        await this.#steps();
        if (!signal.aborted) await this.#parts.conclude();
        this.#failure = undefined;
        if (!this.#hasWork) return;
      } catch (error) {
        this.#failure = new StationError(
          'unavailable',
          phrase('results.backlog-stuck', 'The earlier results cannot be brought in: {cause}', {
            cause: phraseOfError(error),
          }),
        );
        this.advanced.emit();
        await delay(RETRY_MS, null, { signal }).catch(() => undefined);
      }
    }
  }

  async #salvageSome(damaged: string): Promise<void> {
    const { database, trouble } = this.#parts;
    const { losses, ...standing } = await database.write('salvageSome', { damaged });
    if (losses) {
      // Raised anew, so that the history has the numbers, and an earlier acknowledgement is void.
      trouble('results-damaged', null);
      trouble('results-damaged', describeLosses(damaged, losses));
    }
    this.#note(standing);
  }

  async #steps(): Promise<void> {
    const { database, names } = this.#parts;
    const keys = names.keysById();
    let hasSentSetups = false;
    while (this.#hasWork && !this.#stopping.signal.aborted) {
      const damaged = this.#standing?.damaged;
      if (damaged) await this.#salvageSome(damaged);
      else {
        const setups: OldSetups | undefined = hasSentSetups ? undefined : this.#parts.oldSetups();
        this.#note(await database.write('upgradeSome', { keys, setups }));
        hasSentSetups = true;
      }
      this.#failure = undefined;
      this.advanced.emit();
    }
  }
}
