import type { PartReport } from '../../shared/contract/inspection.ts';
import {
  controlBits,
  type HandshakeError,
  handshakeErrors,
  type SignalSample,
  statusBits,
  toWord,
} from '../../shared/contract/links.ts';
import { Emitter, type Unsubscribe } from '../../shared/emitter.ts';
import { reasonOf, StationError } from '../../shared/errors.ts';
import type { InnerClient } from '../core/calls/inner-client.ts';
import { settlesWithin } from '../core/timing.ts';
import type { Inspections } from '../inspection/contract.ts';
import {
  beginHandshake,
  type Control,
  type Effect,
  type Handshake,
  type HandshakeEvent,
  statusOf,
  step,
} from './handshake.ts';

export interface SessionRules {
  /** The link's name, which its callers have as `via`. */
  name: string;
  /** How many results may wait for their acknowledgement. */
  capacity?: number;
  /** Whether enable keeps everyone else from triggering. */
  takesTriggers?: boolean;
}

const SAMPLES_KEPT = 200;
/** A change is done once the new devices run, or after this long. */
const START_PATIENCE_MS = 10_000;

const SENTENCES: Partial<Record<HandshakeError, string>> = {
  notEnabled: 'The link is not enabled.',
  notRunning: 'The active recipe has no inspection, or not all of its devices are running.',
  busy: 'The last trigger or change of recipe is not through yet.',
  paused: 'The inspection is paused.',
};

/** A request that the handshake turned down. */
export class HandshakeRefusal extends StationError {
  readonly number: number;

  constructor(error: HandshakeError, message = SENTENCES[error] ?? error) {
    super(error === 'unknownRecipe' ? 'not_found' : 'conflict', message);
    this.number = handshakeErrors[error];
  }
}

/** One link's handshake at work: it feeds the state machine and carries out its effects. */
export class HandshakeSession {
  readonly changed = new Emitter();
  readonly faulted = new Emitter<HandshakeError>();
  /** Gives the recipe's number, before change done rises. */
  readonly activated = new Emitter<number>();
  readonly samples: SignalSample[] = [];
  state: Handshake;
  readonly #rules: SessionRules;
  readonly #inspections: Inspections;
  readonly #stopFollowing: Unsubscribe;
  /** Of whoever last wrote. Effects are theirs in the audit trail. */
  #client: InnerClient | undefined;
  #lastFailure: string | undefined;
  #closed = false;

  constructor(rules: SessionRules, inspections: Inspections) {
    this.#rules = rules;
    this.#inspections = inspections;
    this.state = beginHandshake(rules.capacity ?? 1);
    this.#stopFollowing = inspections.changed.on(() => this.#follow());
    this.#follow();
  }

  /** Sets some of the PLC's side. What is left out stays as it is. */
  write(control: Partial<Control>, client: InnerClient): void {
    this.#client = client;
    this.#take({ kind: 'control', control: { ...this.state.control, ...control } });
  }

  /** Takes enable back. */
  release(): void {
    this.#take({ kind: 'control', control: { ...this.state.control, enable: false } });
  }

  /** The heartbeat has stopped. */
  lose(): void {
    this.#take({ kind: 'lost' });
  }

  /** Plays the PLC's side of one trigger, for a link that speaks in messages. Throws at once if it is missed. */
  inspect(partId: number, client: InnerClient): Promise<PartReport> {
    this.write({ enable: true, clearError: true }, client);
    this.write({ clearError: false, trigger: true, partId }, client);
    const { trigger, error } = this.state;
    this.write({ trigger: false }, client);
    if (trigger === 'missed') throw new HandshakeRefusal(error);
    return this.#until(() => this.state.valid).then(() => {
      const report = this.state.shown as PartReport;
      for (const resultAck of [true, false]) this.write({ resultAck }, client);
      return report;
    });
  }

  /** The same for a change of recipe. */
  async changeRecipe(
    { id, number: recipe }: { id: string; number: number | null },
    client: InnerClient,
  ): Promise<void> {
    if (recipe === null)
      throw new HandshakeRefusal('unknownRecipe', `The recipe "${id}" has no number. Give it one.`);
    if (this.state.control.changeRecipe) throw new HandshakeRefusal('busy');
    this.write({}, client);
    this.write({ changeRecipe: true, recipe }, client);
    await this.#until(() => this.state.changeAnswer !== null);
    const { changeAnswer, error } = this.state;
    this.write({ changeRecipe: false }, client);
    if (changeAnswer === 'failed') throw new HandshakeRefusal(error, this.#lastFailure);
  }

  close(): void {
    this.#stopFollowing();
    this.release();
    this.#closed = true;
  }

  #follow(): void {
    const { ready, paused } = this.#inspections;
    const station = ready ? (paused ? 'paused' : 'ready') : 'notRunning';
    if (station !== this.state.station) this.#take({ kind: 'station', station });
  }

  #take(event: HandshakeEvent): void {
    if (this.#closed) return;
    const { state, effects } = step(this.state, event);
    this.state = state;
    const { name, takesTriggers = true } = this.#rules;
    this.#inspections.takeTriggers(name, takesTriggers && state.control.enable);
    for (const effect of effects) void this.#carryOut(effect);
    this.#note();
  }

  #note(): void {
    const { state, samples } = this;
    const now = {
      control: toWord(controlBits, state.control),
      status: toWord(statusBits, statusOf(state)),
      errorCode: handshakeErrors[state.error],
    };
    const last = samples.at(-1);
    if (
      last?.control === now.control &&
      last.status === now.status &&
      last.errorCode === now.errorCode
    )
      return;
    if (samples.push({ time: performance.timeOrigin + performance.now(), ...now }) > SAMPLES_KEPT)
      samples.shift();
    this.changed.emit();
  }

  async #carryOut(effect: Effect): Promise<void> {
    const client = this.#client as InnerClient;
    if (effect.kind === 'fault') return this.faulted.emit(effect.error);
    if (effect.kind === 'activate')
      return this.#take({ kind: 'changed', error: await this.#activate(effect.recipe, client) });
    const { partId } = effect;
    const report = await client.call('inspection.trigger', { partId }).catch(
      (error: unknown): PartReport => ({
        resultId: 0,
        partId,
        pass: false,
        cause: 'error',
        reason: reasonOf(error),
        code: null,
        outputs: [],
      }),
    );
    this.#take({ kind: 'result', report });
  }

  async #activate(number: number, client: InnerClient): Promise<HandshakeError> {
    try {
      await client.call('recipes.activateNumber', { number });
    } catch (error) {
      const { code, message } = StationError.from(error);
      this.#lastFailure = message;
      return code === 'not_found' || code === 'invalid_input' ? 'unknownRecipe' : 'recipeRefused';
    }
    this.activated.emit(number);
    const started = Promise.withResolvers<void>();
    const look = (): void => void (this.#inspections.starting || started.resolve());
    const stop = this.#inspections.changed.on(look);
    look();
    await settlesWithin(started.promise, START_PATIENCE_MS);
    stop();
    return 'none';
  }

  #until(holds: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      if (holds()) return resolve();
      const stop = this.changed.on(() => {
        if (!holds()) return;
        stop();
        resolve();
      });
    });
  }
}
