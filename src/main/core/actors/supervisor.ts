import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import { phraseOfError, reasonOf, StationError } from '../../../shared/errors.ts';
import { sameJson } from '../../../shared/json.ts';
import { ifKeyed, type Phrase, phrase } from '../../../shared/phrase.ts';
import type { Log } from '../log.ts';
import type { Container } from '../services/container.ts';
import { Serial, settlesWithin } from '../timing.ts';
import { DeviceOffline, type DeviceSpec } from './device.ts';
import type { MailboxRules } from './mailbox.ts';
import type { Topic } from './message.ts';
import { Run } from './run.ts';

export interface SupervisionRules extends MailboxRules {
  startDeadlineMs: number;
  /** The wait before a restart doubles from the first to the longest. */
  firstBackOffMs: number;
  longestBackOffMs: number;
  /** A device that ran this long starts again from the first back-off. */
  steadyAfterMs: number;
}

export const defaultRules: SupervisionRules = {
  capacity: 64,
  defaultTimeoutMs: 10_000,
  graceMs: 3000,
  startDeadlineMs: 10_000,
  firstBackOffMs: 250,
  longestBackOffMs: 5000,
  steadyAfterMs: 10_000,
};

export interface SupervisorHost {
  container: Container;
  log: Log;
  rules: SupervisionRules;
  publish(topic: Topic<unknown>, value: unknown): void;
  onChange(): void;
}

/** Keeps one device running: starts it, starts it again when it fails, and stops it. */
export class Supervisor {
  spec: DeviceSpec;
  /** The current run, if there is one. */
  run: Run | undefined;
  readonly #host: SupervisorHost;
  readonly #log: Log;
  readonly #steps = new Serial();
  #status: Omit<DeviceStatus, 'id' | 'name' | 'type' | 'kind'>;
  #backOffMs: number;
  #retryTimer: NodeJS.Timeout | undefined;
  /** Ends the wait for the start that is under way. */
  #interruptStart: ((error: unknown) => void) | undefined;
  #stopped = false;

  constructor(spec: DeviceSpec, host: SupervisorHost) {
    this.spec = spec;
    this.#host = host;
    this.#log = host.log.child({ device: spec.name, deviceId: spec.id });
    this.#backOffMs = host.rules.firstBackOffMs;
    const since = new Date().toISOString();
    this.#status = { state: 'starting', reason: null, since, restarts: 0, warnings: [] };
  }

  get status(): DeviceStatus {
    const { id, name, type } = this.spec;
    return { id, name, type: type.type, kind: type.kind ?? null, ...this.#status };
  }

  /** Starts the device afresh. Rejects if it failed for any reason but being offline. */
  restart(): Promise<void> {
    this.#interruptStart?.(
      new DeviceOffline(phrase('device.restarted', 'The device was started again.')),
    );
    return this.#steps.run(async () => {
      this.#backOffMs = this.#host.rules.firstBackOffMs;
      await this.#endRun();
      this.#enter('starting');
      await this.#startRun();
    });
  }

  /** Rejects if the device refuses. The caller then applies the spec that is to hold. */
  async update(spec: DeviceSpec): Promise<void> {
    const earlier = this.spec;
    this.spec = spec;
    if (sameJson(earlier.params, spec.params) && sameJson(earlier.files, spec.files)) return;
    const { run } = this;
    if (!run?.handlers || !run.applyParams) return this.restart();
    try {
      await run.mailbox.post(run.applyParams, spec.params);
    } catch (error) {
      // A device that went offline meanwhile takes the params when it comes back.
      const { code } = StationError.from(error);
      if (code !== 'device_offline' && code !== 'aborted') throw error;
    }
  }

  stop(): Promise<void> {
    this.#stopped = true;
    this.#interruptStart?.(new DeviceOffline(phrase('device.stopped', 'The device was stopped.')));
    return this.#steps.run(async () => {
      await this.#endRun();
      this.#enter('stopped');
    });
  }

  async #startRun(): Promise<void> {
    if (this.#stopped) return;
    const { container, rules, publish } = this.#host;
    const started = Promise.withResolvers<void>();
    const run: Run = new Run(this.spec, {
      container,
      rules,
      publish,
      log: this.#log,
      onReady: () => this.#enter('running'),
      onWarnings: (warnings) => this.#warn(warnings),
      onFailure: (error) => {
        started.reject(error);
        this.#failed(run, error);
      },
    });
    this.run = run;
    this.#warn([]);

    const late = phrase('device.start-timeout', 'The device did not start within {seconds} s.', {
      seconds: rules.startDeadlineMs / 1000,
    });
    const deadline = setTimeout(
      () => started.reject(new DeviceOffline(late)),
      rules.startDeadlineMs,
    );
    let interrupted = false;
    this.#interruptStart = (error) => {
      interrupted = true;
      started.reject(error);
    };
    run.start().then(started.resolve, started.reject);
    try {
      await started.promise;
      this.#host.onChange();
    } catch (error) {
      if (!interrupted) this.#failed(run, error);
      if (StationError.from(error).code !== 'device_offline') throw error;
    } finally {
      clearTimeout(deadline);
      this.#interruptStart = undefined;
    }
  }

  #failed(run: Run, error: unknown): void {
    if (this.run !== run) return;
    const { firstBackOffMs, longestBackOffMs, steadyAfterMs } = this.#host.rules;
    const { state, since, reason } = this.#status;
    if (state === 'running' && Date.now() - Date.parse(since) >= steadyAfterMs) {
      this.#backOffMs = firstBackOffMs;
    }
    if (reasonOf(error) !== reason) this.#log.error({ err: error }, 'The device failed');

    const ended = this.#endRun();
    this.#enter('failed', phraseOfError(error));
    void this.#steps.run(() => ended);
    this.#retryTimer = setTimeout(() => this.#retry(), this.#backOffMs);
    this.#backOffMs = Math.min(this.#backOffMs * 2, longestBackOffMs);
  }

  /** The state stays `failed` until the new run is ready, so that it does not flicker. */
  #retry(): void {
    void this.#steps.run(async () => {
      if (this.run || this.#stopped) return;
      this.#change({ restarts: this.#status.restarts + 1 });
      // The failure is in the status already.
      await this.#startRun().catch(() => undefined);
    });
  }

  async #endRun(): Promise<void> {
    clearTimeout(this.#retryTimer);
    const { run } = this;
    this.run = undefined;
    const { graceMs } = this.#host.rules;
    if (!run || (await settlesWithin(run.end(), graceMs))) return;
    this.#log.error(`The device did not stop within ${graceMs} ms and was abandoned`);
    run.abandon();
  }

  #enter(state: DeviceStatus['state'], reason?: Phrase): void {
    const since = state === this.#status.state ? this.#status.since : new Date().toISOString();
    this.#change({
      state,
      reason: reason?.text ?? null,
      reasonPhrase: reason && ifKeyed(reason),
      since,
    });
  }

  #warn(warnings: Phrase[]): void {
    this.#change({
      warnings: warnings.map(({ text }) => text),
      warningPhrases: warnings.length > 0 ? warnings : undefined,
    });
  }

  #change(change: Partial<DeviceStatus>): void {
    this.#status = { ...this.#status, ...change };
    this.#host.onChange();
  }
}
