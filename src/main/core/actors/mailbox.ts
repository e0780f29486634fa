import { reasonOf, StationError } from '../../../shared/errors.ts';
import { Deferred, type Handler, type HandlerContext } from './message.ts';
import { currentDevice } from './stray-errors.ts';

export interface DeliveryOptions {
  /** Counts from the sending, so it includes the wait in the mailbox. */
  timeoutMs?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface MailboxRules {
  capacity: number;
  defaultTimeoutMs: number;
  /** How long a handler may run on after its signal has aborted. */
  graceMs: number;
}

/** One message on its way, and the context that its handler sees. */
class Letter implements HandlerContext {
  readonly handler: Handler;
  readonly input: unknown;
  readonly outcome = Promise.withResolvers<unknown>();
  readonly controller = new AbortController();
  cleanUp: () => void = () => undefined;

  constructor(handler: Handler, input: unknown) {
    this.handler = handler;
    this.input = input;
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }
}

/** Runs one handler at a time, first in, first out. */
export class Mailbox {
  readonly #owner: string;
  readonly #rules: MailboxRules;
  readonly #onCrash: (error: unknown) => void;
  readonly #queue: Letter[] = [];
  /** Queued, running or deferred: all whose sender still waits. */
  readonly #open = new Set<Letter>();
  #running: Letter | undefined;
  #drained: Promise<void> = Promise.resolve();
  #stuckTimer: NodeJS.Timeout | undefined;
  #draining = false;
  #closed: StationError | undefined;

  constructor(owner: string, rules: MailboxRules, onCrash: (error: unknown) => void) {
    this.#owner = owner;
    this.#rules = rules;
    this.#onCrash = onCrash;
  }

  /** Throws at once if the message is not taken. */
  post(handler: Handler, input: unknown, options: DeliveryOptions = {}): Promise<unknown> {
    const { signal, timeoutMs = this.#rules.defaultTimeoutMs } = options;
    if (this.#closed) throw this.#closed;
    if (signal?.aborted) throw cancelled(handler);
    if (this.#queue.length >= this.#rules.capacity) {
      const waiting = `${this.#rules.capacity} messages are waiting`;
      throw new StationError('busy', `${this.#owner} is busy: ${waiting}. Try again.`);
    }

    const letter = new Letter(handler, input);
    const onAbort = (): void => this.#giveUp(letter, cancelled(handler));
    const onTimeout = (): void => {
      const text = `${this.#owner} did not answer ${handler.name} within ${timeoutMs} ms.`;
      this.#giveUp(letter, new StationError('timeout', text));
    };
    const timer = Number.isFinite(timeoutMs) ? setTimeout(onTimeout, timeoutMs) : undefined;
    signal?.addEventListener('abort', onAbort);
    letter.cleanUp = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
      this.#open.delete(letter);
    };

    this.#open.add(letter);
    this.#queue.push(letter);
    if (!this.#draining) this.#drained = currentDevice.run(this.#onCrash, () => this.#drain());
    return letter.outcome.promise;
  }

  /** Aborts all that is open. Resolves when the running handler has returned. */
  close(): Promise<void> {
    this.#closed ??= new StationError('aborted', `${this.#owner} stopped before it answered.`);
    for (const letter of [...this.#open]) this.#giveUp(letter, this.#closed);
    clearTimeout(this.#stuckTimer);
    return this.#drained;
  }

  async #drain(): Promise<void> {
    this.#draining = true;
    // A handler never runs inside its sender's call.
    await undefined;
    for (let letter = this.#queue.shift(); letter; letter = this.#queue.shift()) {
      const current = letter;
      this.#running = current;
      try {
        const reply = await current.handler.run(current.input, current);
        if (reply instanceof Deferred) {
          reply.reply.then(
            (value) => this.#answer(current, value),
            (error) => this.#refuse(current, error),
          );
        } else this.#answer(current, reply);
      } catch (error) {
        this.#refuse(current, error);
      }
      this.#running = undefined;
      clearTimeout(this.#stuckTimer);
    }
    this.#draining = false;
  }

  #answer(letter: Letter, reply: unknown): void {
    letter.cleanUp();
    letter.outcome.resolve(reply);
  }

  #refuse(letter: Letter, error: unknown): void {
    letter.cleanUp();
    if (error instanceof StationError) {
      letter.outcome.reject(error);
      if (error.code === 'device_offline') this.#onCrash(error);
      return;
    }
    const text = `${this.#owner} failed on ${letter.handler.name}: ${reasonOf(error)}`;
    letter.outcome.reject(new StationError('device_error', text, { cause: error }));
    const onlyAborted =
      letter.signal.aborted && error instanceof Error && error.name === 'AbortError';
    if (!onlyAborted) this.#onCrash(error);
  }

  #giveUp(letter: Letter, error: StationError): void {
    letter.cleanUp();
    letter.outcome.reject(error);
    letter.controller.abort(error);
    const place = this.#queue.indexOf(letter);
    if (place >= 0) this.#queue.splice(place, 1);
    if (letter === this.#running && !this.#closed) {
      const stuck = new Error(`The handler of ${letter.handler.name} hangs.`);
      this.#stuckTimer = setTimeout(this.#onCrash, this.#rules.graceMs, stuck);
    }
  }
}

function cancelled({ name }: Handler): StationError {
  return new StationError('aborted', `${name} was cancelled.`);
}
