import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { Letter } from './letter.ts';
import { Deferred, type Handler } from './message.ts';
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

/** Runs one handler at a time, first in, first out. */
export class Mailbox {
  readonly #owner: string;
  readonly #rules: MailboxRules;
  readonly #onCrash: (error: unknown) => void;
  readonly #queue: Letter[] = [];
  /** Their handlers have returned, and their replies are to come. */
  readonly #deferred = new Set<Letter>();
  #running: Letter | undefined;
  readonly #drained: Promise<void>;
  #wake: (() => void) | undefined;
  #areDeadlinesDue = false;
  #stuckTimer: NodeJS.Timeout | undefined;
  #closed: StationError | undefined;

  constructor(owner: string, rules: MailboxRules, onCrash: (error: unknown) => void) {
    this.#owner = owner;
    this.#rules = rules;
    this.#onCrash = onCrash;
    this.#drained = currentDevice.run(onCrash, () => this.#drain());
  }

  /** Throws at once if the message is not taken. */
  post(handler: Handler, input: unknown, options: DeliveryOptions = {}): Promise<unknown> {
    const { signal, timeoutMs = this.#rules.defaultTimeoutMs } = options;
    if (this.#closed) throw this.#closed;
    if (signal?.aborted) throw cancelled(handler);
    if (this.#queue.length >= this.#rules.capacity) {
      throw new StationError(
        'busy',
        phrase('device.busy', '{device} is busy: {count} messages are waiting. Try again.', {
          device: this.#owner,
          count: this.#rules.capacity,
        }),
      );
    }

    const letter = new Letter(handler, input, timeoutMs);
    if (signal) {
      const onAbort = (): void => this.#giveUp(letter, cancelled(handler));
      signal.addEventListener('abort', onAbort);
      letter.stopListening = () => signal.removeEventListener('abort', onAbort);
    }
    if (!this.#areDeadlinesDue) {
      this.#areDeadlinesDue = true;
      setImmediate(() => this.#startDeadlines());
    }
    this.#queue.push(letter);
    this.#wake?.();
    return letter.outcome;
  }

  /** Aborts all that is open. Resolves when the running handler has returned. */
  close(): Promise<void> {
    this.#closed ??= new StationError(
      'aborted',
      phrase('device.stopped-before-answer', '{device} stopped before it answered.', {
        device: this.#owner,
      }),
    );
    for (const letter of this.#open()) this.#giveUp(letter, this.#closed);
    clearTimeout(this.#stuckTimer);
    this.#wake?.();
    return this.#drained;
  }

  #open(): Letter[] {
    const letters = [...this.#deferred, this.#running, ...this.#queue];
    return letters.filter((letter): letter is Letter => letter?.isOpen === true);
  }

  /** Most letters are answered within the turn that sent them, and so never cost a timer. */
  #startDeadlines(): void {
    this.#areDeadlinesDue = false;
    for (const letter of this.#open()) {
      const { handler, timeoutMs } = letter;
      const onTimeout = (): void => {
        const text = phrase(
          'device.no-answer',
          '{device} did not answer {message} within {ms} ms.',
          { device: this.#owner, message: handler.name, ms: timeoutMs },
        );
        this.#giveUp(letter, new StationError('timeout', text));
      };
      if (Number.isFinite(timeoutMs)) letter.timer ??= setTimeout(onTimeout, timeoutMs);
    }
  }

  /** One loop for the mailbox's life, so a handler never runs inside its sender's call or context. */
  async #drain(): Promise<void> {
    const sleep = (wake: (value?: unknown) => void): void => {
      this.#wake = wake;
    };
    while (!this.#closed) {
      const letter = this.#queue.shift();
      if (!letter) {
        await new Promise(sleep);
        this.#wake = undefined;
        continue;
      }
      this.#running = letter;
      try {
        const reply = await letter.handler.run(letter.input, letter);
        if (reply instanceof Deferred) this.#answerLater(letter, reply.reply);
        else this.#answer(letter, reply);
      } catch (error) {
        this.#refuse(letter, error);
      }
      this.#running = undefined;
      if (this.#stuckTimer) clearTimeout(this.#stuckTimer);
    }
  }

  #answerLater(letter: Letter, reply: Promise<unknown>): void {
    if (letter.isOpen) this.#deferred.add(letter);
    reply.then(
      (value) => this.#answer(letter, value),
      (error) => this.#refuse(letter, error),
    );
  }

  #settle(letter: Letter): void {
    letter.isOpen = false;
    if (letter.timer) clearTimeout(letter.timer);
    letter.stopListening?.();
    if (this.#deferred.size > 0) this.#deferred.delete(letter);
  }

  #answer(letter: Letter, reply: unknown): void {
    this.#settle(letter);
    letter.resolve(reply);
  }

  #refuse(letter: Letter, error: unknown): void {
    this.#settle(letter);
    if (error instanceof StationError) {
      letter.reject(error);
      if (error.code === 'device_offline') this.#onCrash(error);
      return;
    }
    const text = phrase('device.handler-failed', '{device} failed on {message}: {cause}', {
      device: this.#owner,
      message: letter.handler.name,
      cause: phraseOfError(error),
    });
    letter.reject(new StationError('device_error', text, { cause: error }));
    const onlyAborted =
      letter.signal.aborted && error instanceof Error && error.name === 'AbortError';
    if (!onlyAborted) this.#onCrash(error);
  }

  #giveUp(letter: Letter, error: StationError): void {
    this.#settle(letter);
    letter.reject(error);
    letter.abort(error);
    const place = this.#queue.indexOf(letter);
    if (place >= 0) this.#queue.splice(place, 1);
    if (letter === this.#running && !this.#closed) {
      const stuck = new StationError(
        'timeout',
        phrase('device.handler-hangs', 'The handler of {message} hangs.', {
          message: letter.handler.name,
        }),
      );
      this.#stuckTimer = setTimeout(this.#onCrash, this.#rules.graceMs, stuck);
    }
  }
}

function cancelled({ name }: Handler): StationError {
  return new StationError(
    'aborted',
    phrase('device.message-cancelled', '{message} was cancelled.', { message: name }),
  );
}
