import { type Call, hasRights, httpRouteOf } from '../../../shared/contract/call.ts';
import type { Unsubscribe } from '../../../shared/emitter.ts';
import { describeProblems, fieldProblems, StationError } from '../../../shared/errors.ts';
import { MAX_DOCUMENT_DEPTH, nestsDeeperThan } from '../../../shared/json.ts';
import type { Log } from '../log.ts';
import type { Container } from '../services/container.ts';
import { token } from '../services/token.ts';
import type { Caller } from './caller.ts';
import type { Endpoint } from './implementation.ts';

export type Outcome = { result: unknown } | { error: StationError };

/** The one door for calls, whatever transport brought them. It rejects with `StationError` only. */
export class CallDispatcher {
  readonly #endpoints: ReadonlyMap<string, Endpoint>;
  readonly #container: Container;
  readonly #log: Log;

  constructor(endpoints: Endpoint[], container: Container, log: Log) {
    this.#endpoints = new Map(endpoints.map((endpoint) => [endpoint.name, endpoint]));
    this.#container = container;
    this.#log = log;
  }

  list(): { name: string; call: Call }[] {
    return [...this.#endpoints.values()].map(({ name, call }) => ({ name, call }));
  }

  async call(name: string, raw: unknown, caller: Caller, signal: AbortSignal): Promise<unknown> {
    const { call, implementation } = this.#find(name);
    const scope = this.#container.createScope();
    try {
      authorize(call, caller);
      const input = parseInput(call, raw);
      const needs = await scope.resolve(implementation.needs);
      const result = await implementation.handle({ ...needs, input, caller, signal });
      return call.output.parse(result ?? null);
    } catch (error) {
      if (error instanceof StationError) throw error;
      this.#log.error({ err: error, call: name }, 'A call failed');
      throw StationError.from(error);
    } finally {
      await this.#dispose(scope);
    }
  }

  /** Sends a GET call's outcome now and after each change. Changes in quick succession merge. */
  async watch(
    name: string,
    raw: unknown,
    caller: Caller,
    signal: AbortSignal,
    send: (outcome: Outcome) => void,
  ): Promise<void> {
    const { call, implementation } = this.#find(name);
    if (httpRouteOf(call).method !== 'GET') {
      throw new StationError('invalid_input', `${name} changes the station and cannot be watched.`);
    }
    authorize(call, caller);
    const input = parseInput(call, raw);

    let state: 'idle' | 'reading' | 'outdated' = 'idle';
    const read = async (): Promise<void> => {
      state = 'reading';
      const outcome = await this.call(name, raw, caller, signal).then(
        (result) => ({ result }),
        (error: StationError) => ({ error }),
      );
      if (signal.aborted) return;
      send(outcome);
      if (state === 'reading') state = 'idle';
      else setImmediate(read);
    };
    const changed = (): void => {
      if (state === 'idle') setImmediate(read);
      state = 'outdated';
    };

    const scope = this.#container.createScope();
    const needs = await scope.resolve(implementation.needs);
    if (signal.aborted) return this.#dispose(scope);
    const unsubscribe: Unsubscribe | undefined = implementation.watch?.(
      { ...needs, input, caller, signal },
      changed,
    );
    signal.addEventListener('abort', () => {
      unsubscribe?.();
      void this.#dispose(scope);
    });
    changed();
  }

  #find(name: string): Endpoint {
    const endpoint = this.#endpoints.get(name);
    if (endpoint) return endpoint;
    throw new StationError('not_found', `This station has no call named ${name}.`);
  }

  #dispose(scope: Container): Promise<void> {
    return scope.dispose().catch((err) => this.#log.error({ err }, 'A call failed to clean up'));
  }
}

function authorize({ role }: Call, caller: Caller): void {
  if (hasRights(caller.role, role)) return;
  if (caller.role === null) throw new StationError('unauthorized', 'Sign in first.');
  throw new StationError('forbidden', `This needs the role ${role}. Sign in with it first.`);
}

function parseInput(call: Call, raw: unknown): unknown {
  if (nestsDeeperThan(raw, MAX_DOCUMENT_DEPTH)) {
    throw new StationError('too_large', `The input nests more than ${MAX_DOCUMENT_DEPTH} levels.`);
  }
  const { success, data, error } = call.input.safeParse(raw ?? {});
  if (success) return data;
  const fields = fieldProblems(error);
  throw new StationError('invalid_input', `Invalid input. ${describeProblems(fields)}`, { fields });
}

export const Dispatcher = token<CallDispatcher>('Dispatcher');
