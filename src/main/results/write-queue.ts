import { Emitter } from '../../shared/emitter.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import { Serial, settlesWithin } from '../core/timing.ts';
import type { PartRecord } from './records.ts';
import type { Trouble } from './troubles.ts';

/** How long the line waits for the disk, once. Until that works again, it does not wait at all. */
const PATIENCE_MS = 2000;
const RETRY_MS = 2000;
const MOST_UNSAVED = 10_000;

const TOO_SLOW = phrase('results.disk-hangs', 'the disk does not answer');

/** Has parts written in order. Those that come during one write share the next. */
export class WriteQueue {
  readonly saved = new Emitter();
  /** Why parts are only in memory, while they are. */
  failure: Phrase | undefined;
  readonly #write: (parts: PartRecord[]) => Promise<void>;
  readonly #trouble: Trouble;
  readonly #writes = new Serial();
  /** Fires when nobody is to wait any longer. */
  readonly #gaveUp = new Emitter();
  #unsaved: PartRecord[] = [];
  /** The write that has not begun yet. */
  #next: Promise<void> | undefined;
  #retry: NodeJS.Timeout | undefined;
  #lost = 0;
  #isClosed = false;

  constructor(write: (parts: PartRecord[]) => Promise<void>, trouble: Trouble) {
    this.#write = write;
    this.#trouble = trouble;
  }

  /** Resolves once the part is stored, or it is clear that it will not be now. */
  add(part: PartRecord): Promise<void> {
    this.#unsaved.push(part);
    if (this.#unsaved.length > MOST_UNSAVED) {
      this.#unsaved.shift();
      this.#lost++;
    }
    return this.save();
  }

  /** Like `add`, for a change that is no part. */
  async save(): Promise<void> {
    if (this.failure || this.#isClosed) return;
    const { promise: gaveUp, resolve } = Promise.withResolvers<void>();
    const stopListening = this.#gaveUp.on(resolve);
    if (!(await settlesWithin(Promise.race([this.flush(), gaveUp]), PATIENCE_MS)))
      this.fail(TOO_SLOW);
    stopListening();
  }

  /** Tries to write now, however long it takes. A failure is an alarm. */
  flush(): Promise<void> {
    this.#next ??= this.#writes.run(() => this.#writeAll());
    return this.#next;
  }

  async flushOrThrow(): Promise<void> {
    await this.flush();
    if (this.failure) throw new StationError('unavailable', this.failure);
  }

  /** Resolves once the parts that were added so far have had their write. */
  async settled(): Promise<void> {
    if (this.#unsaved.length > 0) await this.save();
  }

  holds(part: PartRecord): boolean {
    return this.#unsaved.includes(part);
  }

  fail(cause: Phrase): void {
    this.failure = cause;
    this.#gaveUp.emit();
    const lost = this.#lost;
    this.#trouble(
      'results-unsaved',
      lost === 0
        ? phrase('results.unsaved', 'Results cannot be saved: {cause}.', { cause })
        : phrase('results.unsaved-lost', 'Results cannot be saved: {cause}. {lost} are lost.', {
            cause,
            lost,
          }),
    );
    clearTimeout(this.#retry);
    if (!this.#isClosed) this.#retry = setTimeout(() => void this.flush(), RETRY_MS).unref();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#retry);
    await this.flush();
  }

  async #writeAll(): Promise<void> {
    this.#next = undefined;
    const parts = [...this.#unsaved];
    try {
      await this.#write(parts);
    } catch (error) {
      return this.fail(phraseOfError(error));
    }
    const written = new Set(parts);
    this.#unsaved = this.#unsaved.filter((part) => !written.has(part));
    // Nobody has asked for a write of what came meanwhile.
    if (this.failure && !this.#isClosed) void this.flush();
    clearTimeout(this.#retry);
    this.failure = undefined;
    this.#lost = 0;
    this.#trouble('results-unsaved', null);
    this.saved.emit();
  }
}
