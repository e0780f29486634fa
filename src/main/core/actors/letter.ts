import type { Handler, HandlerContext } from './message.ts';

/** One message on its way, and the context that its handler sees. What few need is made on demand. */
export class Letter implements HandlerContext {
  readonly handler: Handler;
  readonly input: unknown;
  readonly timeoutMs: number;
  readonly outcome: Promise<unknown>;
  resolve!: (reply: unknown) => void;
  reject!: (error: unknown) => void;
  /** Whether its sender still waits. */
  isOpen = true;
  /** The deadline. */
  timer: NodeJS.Timeout | undefined;
  stopListening: (() => void) | undefined;
  #controller: AbortController | undefined;

  constructor(handler: Handler, input: unknown, timeoutMs: number) {
    this.handler = handler;
    this.input = input;
    this.timeoutMs = timeoutMs;
    this.outcome = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  abort(reason: unknown): void {
    this.#controller ??= new AbortController();
    this.#controller.abort(reason);
  }
}
