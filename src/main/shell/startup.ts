import { Emitter } from '../../shared/emitter.ts';
import { phraseOfError } from '../../shared/errors.ts';
import type { StartFailure } from '../../shared/link.ts';
import type { Backend } from './backend.ts';

const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 30_000;
/** Outside a kiosk, how long a failure is shown. The page's text names this time. */
const SHOWN_MS = 60_000;

export interface StartupOptions {
  open(): Promise<Backend>;
  /** Whether to try until it works. If not, `giveUp` is called once a failure has gone unanswered. */
  keepsTrying: boolean;
  giveUp(): void;
}

/** Opens the station behind the window, as often as it takes, and knows why the last try failed. */
export class Startup {
  readonly changed = new Emitter();
  backend: Backend | undefined;
  failure: StartFailure | undefined;
  readonly #options: StartupOptions;
  #retryMs = FIRST_RETRY_MS;
  #timer: NodeJS.Timeout | undefined;
  #trying: Promise<void> | undefined;
  #stopping: Promise<void> | undefined;

  constructor(options: StartupOptions) {
    this.#options = options;
  }

  get isStopping(): boolean {
    return this.#stopping !== undefined;
  }

  /** Tries now, or joins the try that is under way. Never rejects. */
  async attempt(): Promise<void> {
    if (this.backend || this.#stopping) return;
    this.#trying ??= this.#open().finally(() => {
      this.#trying = undefined;
    });
    await this.#trying;
  }

  /** Also stops a station that is just being opened. Never rejects. */
  stop(): Promise<void> {
    this.#stopping ??= this.#stop().catch(console.error);
    return this.#stopping;
  }

  async #stop(): Promise<void> {
    await this.#trying;
    clearTimeout(this.#timer);
    await this.backend?.stop();
  }

  async #open(): Promise<void> {
    clearTimeout(this.#timer);
    if (this.failure) this.#show({ ...this.failure, isTrying: true });
    try {
      this.backend = await this.#options.open();
    } catch (error) {
      return this.#fail(error);
    }
    this.#show(undefined);
  }

  #fail(error: unknown): void {
    const { keepsTrying, giveUp } = this.#options;
    const cause = phraseOfError(error);
    if (cause.text !== this.failure?.cause.text) console.error(cause.text);
    this.#timer = keepsTrying
      ? setTimeout(() => this.attempt(), this.#retryMs)
      : setTimeout(giveUp, SHOWN_MS);
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
    this.#show({ cause, keepsTrying, isTrying: false, triedAt: Date.now() });
  }

  #show(failure: StartFailure | undefined): void {
    this.failure = failure;
    this.changed.emit();
  }
}
