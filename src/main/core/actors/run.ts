import { type Phrase, phraseOf } from '../../../shared/phrase.ts';
import type { Log } from '../log.ts';
import type { Container } from '../services/container.ts';
import type { DeviceContext, DeviceSpec } from './device.ts';
import { Mailbox, type MailboxRules } from './mailbox.ts';
import type { Handler, Topic } from './message.ts';
import { currentDevice } from './stray-errors.ts';

export interface RunHost {
  container: Container;
  log: Log;
  rules: MailboxRules;
  publish(topic: Topic<unknown>, value: unknown): void;
  onReady(): void;
  onWarnings(warnings: Phrase[]): void;
  onFailure(error: unknown): void;
}

/** One life of a device, from its start to its stop. Once it has ended, nothing it does is heard. */
export class Run {
  readonly mailbox: Mailbox;
  /** Set once the start has returned. */
  handlers: ReadonlyMap<string, Handler> | undefined;
  applyParams: Handler | undefined;
  readonly #spec: DeviceSpec;
  readonly #host: RunHost;
  readonly #scope: Container;
  readonly #ending = new AbortController();
  readonly #cleanUps: (() => void | Promise<void>)[] = [];
  #starting: Promise<unknown> = Promise.resolve();
  #ended: Promise<void> | undefined;
  #holds = 0;
  #tornDown = false;

  constructor(spec: DeviceSpec, host: RunHost) {
    this.#spec = spec;
    this.#host = host;
    this.#scope = host.container.createScope();
    this.mailbox = new Mailbox(spec.name, host.rules, (error) => this.#fail(error));
  }

  async start(): Promise<void> {
    const release = this.#hold();
    const starting = currentDevice.run(
      (error) => this.#fail(error),
      async () => this.#spec.type.start(this.#context()),
    );
    this.#starting = starting.catch(() => undefined);
    this.handlers = new Map((await starting).map((handler) => [handler.name, handler]));
    release();
  }

  /** Never rejects, but never resolves if the device hangs. */
  end(): Promise<void> {
    this.#ended ??= this.#tearDown();
    return this.#ended;
  }

  /** Frees what can be freed of a run that hangs, so that its hardware can be used again. */
  abandon(): void {
    this.#tornDown = true;
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) void this.#attempt(cleanUp);
    void this.#attempt(() => this.#scope.dispose());
  }

  async #tearDown(): Promise<void> {
    this.#ending.abort();
    await Promise.all([this.mailbox.close(), this.#starting]);
    for (let cleanUp = this.#cleanUps.pop(); cleanUp; cleanUp = this.#cleanUps.pop()) {
      await this.#attempt(cleanUp);
    }
    this.#tornDown = true;
    await this.#attempt(() => this.#scope.dispose());
  }

  async #attempt(cleanUp: () => void | Promise<void>): Promise<void> {
    try {
      await cleanUp();
    } catch (err) {
      this.#host.log.error({ err }, 'The device failed while stopping');
    }
  }

  #fail(error: unknown): void {
    if (!this.#ending.signal.aborted) this.#host.onFailure(error);
  }

  #hold(): () => void {
    let held = true;
    this.#holds++;
    return () => {
      if (!held) return;
      held = false;
      if (--this.#holds === 0 && !this.#ending.signal.aborted) this.#host.onReady();
    };
  }

  #context(): DeviceContext<unknown> {
    const { id, name, params } = this.#spec;
    const { signal } = this.#ending;
    return {
      id,
      name,
      params,
      signal,
      services: this.#scope,
      log: this.#host.log,
      publish: (topic, value) => {
        if (!signal.aborted) this.#host.publish(topic, value);
      },
      onParams: (run) => {
        this.applyParams = { name: 'the new params', run };
      },
      onStop: (cleanUp) => {
        if (this.#tornDown) void this.#attempt(cleanUp);
        else this.#cleanUps.push(cleanUp);
      },
      enqueue: async (work) => {
        try {
          await this.#starting;
          await this.mailbox.post(
            { name: 'its own work', run: (_, context) => work(context) },
            null,
          );
        } catch (err) {
          if (!signal.aborted) this.#host.log.warn({ err }, 'Work of the device was not done');
        }
      },
      holdReady: () => this.#hold(),
      fail: (error) => this.#fail(error),
      warn: (warnings) => {
        if (!signal.aborted) this.#host.onWarnings(warnings.map(phraseOf));
      },
    };
  }
}
