import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import { Emitter, type Unsubscribe } from '../../../shared/emitter.ts';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import { phrase, phraseOf } from '../../../shared/phrase.ts';
import type { Log } from '../log.ts';
import type { Container } from '../services/container.ts';
import { token } from '../services/token.ts';
import type { Actors, Answer, SendOptions } from './actors.ts';
import type { DeviceSpec } from './device.ts';
import type { DeliveryOptions } from './mailbox.ts';
import type { Message, Topic } from './message.ts';
import { defaultRules, type SupervisionRules, Supervisor } from './supervisor.ts';

/** A device that refused to start or to take its params. */
export interface Refusal {
  spec: DeviceSpec;
  error: unknown;
}

/** Holds the running devices and carries messages to them. */
export class ActorRuntime implements Actors {
  turnedAway = 0;
  readonly #container: Container;
  readonly #log: Log;
  readonly #rules: SupervisionRules;
  readonly #changed = new Emitter();
  readonly #topics = new Map<string, Emitter<{ value: unknown; deviceId: string }>>();
  #devices = new Map<string, Supervisor>();

  constructor(container: Container, log: Log, rules: Partial<SupervisionRules> = {}) {
    this.#container = container;
    this.#log = log;
    this.#rules = { ...defaultRules, ...rules };
  }

  /**
   * Makes these the running devices: stops those not listed, then updates or starts the rest. One
   * that refuses stays listed and keeps trying. Calls must not overlap.
   */
  async apply(specs: DeviceSpec[]): Promise<Refusal[]> {
    const stays = ({ spec }: Supervisor): boolean =>
      specs.some(({ id, type }) => id === spec.id && type === spec.type);
    const { kept = [], leaving = [] } = Object.groupBy(this.#devices.values(), (device) =>
      stays(device) ? 'kept' : 'leaving',
    );
    await Promise.all(leaving.map((device) => device.stop()));

    const next = specs.map((spec) => {
      const existing = kept.find((device) => device.spec.id === spec.id);
      return { spec, existing, device: existing ?? this.#supervise(spec) };
    });
    this.#devices = new Map(next.map(({ spec, device }) => [spec.id, device]));
    const refusals = await Promise.all(
      next.map(({ spec, existing, device }) =>
        (existing ? device.update(spec) : device.restart()).then(
          (): Refusal[] => [],
          (error: unknown) => [{ spec, error }],
        ),
      ),
    );
    this.#changed.emit();
    return refusals.flat();
  }

  /** The outcome is in the device's status. */
  async restart(deviceId: string): Promise<void> {
    await this.#byId(deviceId)
      .restart()
      .catch(() => undefined);
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.#devices.values()].map((device) => device.stop()));
  }

  ask<Input, Reply, Detail>(
    message: Message<Input, Reply, Detail>,
    input: Input,
    options?: SendOptions,
  ): Promise<Reply> {
    try {
      return this.#post(message.name, input, options) as Promise<Reply>;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  tell<Input, Reply, Detail>(
    { name }: Message<Input, Reply, Detail>,
    input: Input,
    options?: SendOptions,
  ): void {
    this.#post(name, input, options).catch((error: unknown) => {
      this.#log.warn(`${name} was not carried out: ${reasonOf(error)}`);
    });
  }

  askAll<Input, Reply, Detail>(
    message: Message<Input, Reply, Detail>,
    input: Input,
    options?: DeliveryOptions,
  ): Promise<Answer<Reply>[]> {
    return Promise.all(
      this.#handling(message.name).map(({ spec: { id: deviceId } }) =>
        this.ask(message, input, { ...options, deviceId }).then(
          (reply): Answer<Reply> => ({ deviceId, ok: true, reply }),
          (error): Answer<Reply> => ({ deviceId, ok: false, error: StationError.from(error) }),
        ),
      ),
    );
  }

  subscribe<Value>(
    { name }: Topic<Value>,
    listener: (value: Value, deviceId: string) => void,
    { deviceId: wanted }: { deviceId?: string | undefined } = {},
  ): Unsubscribe {
    const emitter = this.#topics.get(name) ?? new Emitter();
    this.#topics.set(name, emitter);
    return emitter.on(({ value, deviceId }) => {
      if (wanted !== undefined && wanted !== deviceId) return;
      try {
        listener(value as Value, deviceId);
      } catch (err) {
        this.#log.error({ err }, `A subscriber of ${name} failed`);
      }
    });
  }

  statuses(): DeviceStatus[] {
    return [...this.#devices.values()].map(({ status }) => status);
  }

  onStatus(listener: () => void): Unsubscribe {
    return this.#changed.on(listener);
  }

  #supervise(spec: DeviceSpec): Supervisor {
    return new Supervisor(spec, {
      container: this.#container,
      log: this.#log,
      rules: this.#rules,
      publish: ({ name }, value) => this.#topics.get(name)?.emit({ value, deviceId: spec.id }),
      onChange: () => this.#changed.emit(),
    });
  }

  #post(name: string, input: unknown, options: SendOptions = {}): Promise<unknown> {
    const device =
      options.deviceId === undefined ? this.#onlyHandling(name) : this.#byId(options.deviceId);
    const { run, spec } = device;
    if (!run?.handlers) {
      const { reason, reasonPhrase, state } = device.status;
      const why =
        reasonPhrase ??
        reason ??
        phrase('device.in-state', 'It is {state}.', { state: phraseOf(state) });
      throw new StationError(
        'unknown_device',
        phrase('device.not-running', '{device} is not running. {cause}', {
          device: spec.name,
          cause: phraseOf(why),
        }),
      );
    }
    const handler = run.handlers.get(name);
    if (!handler)
      throw new StationError(
        'unknown_message',
        phrase('device.unknown-message', '{device} does not handle {message}.', {
          device: spec.name,
          message: name,
        }),
      );
    try {
      return run.mailbox.post(handler, input, options);
    } catch (error) {
      if (StationError.from(error).code === 'busy') this.turnedAway++;
      throw error;
    }
  }

  #byId(deviceId: string): Supervisor {
    const device = this.#devices.get(deviceId);
    if (device) return device;
    throw new StationError(
      'unknown_device',
      phrase('device.unknown', 'No device with the id {id} is running.', { id: deviceId }),
    );
  }

  #handling(name: string): Supervisor[] {
    return [...this.#devices.values()].filter(({ run }) => run?.handlers?.has(name));
  }

  #onlyHandling(name: string): Supervisor {
    const [first, ...others] = this.#handling(name);
    if (first && others.length === 0) return first;
    const text = first
      ? phrase('device.ambiguous', '{count} devices handle {message}. Give the id of one.', {
          count: others.length + 1,
          message: name,
        })
      : phrase('device.no-handler', 'No running device handles {message}.', { message: name });
    throw new StationError('unknown_device', text);
  }
}

/** For the part of the station that decides which devices run. All others use `Actors`. */
export const Runtime = token<ActorRuntime>('ActorRuntime');
