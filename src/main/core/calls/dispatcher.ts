import { type Call, hasRights, httpRouteOf } from '../../../shared/contract/call.ts';
import type { Unsubscribe } from '../../../shared/emitter.ts';
import {
  fieldProblems,
  phraseOfError,
  phraseOfProblems,
  StationError,
} from '../../../shared/errors.ts';
import { MAX_DOCUMENT_DEPTH, nestsDeeperThan } from '../../../shared/json.ts';
import { masked, phrase } from '../../../shared/phrase.ts';
import type { Log } from '../log.ts';
import type { Secrets } from '../secrets.ts';
import type { Container } from '../services/container.ts';
import { all, type Needs, token } from '../services/token.ts';
import { type Audit, failureOf, startEntry, TargetNamer } from './audit.ts';
import type { Caller } from './caller.ts';
import type { CallContext, Endpoint } from './implementation.ts';

export type Outcome = { result: unknown } | { error: StationError };

interface Parts {
  container: Container;
  log: Log;
  audit: Audit;
  secrets: Secrets;
}

/** The one door for calls, whatever transport brought them. It rejects with `StationError` only. */
export class CallDispatcher {
  readonly #endpoints: ReadonlyMap<string, Endpoint>;
  readonly #container: Container;
  readonly #log: Log;
  readonly #audit: Audit;
  readonly #secrets: Secrets;

  constructor(endpoints: Endpoint[], { container, log, audit, secrets }: Parts) {
    this.#endpoints = new Map(endpoints.map((endpoint) => [endpoint.name, endpoint]));
    this.#container = container;
    this.#log = log;
    this.#audit = audit;
    this.#secrets = secrets;
  }

  list(): { name: string; call: Call }[] {
    return [...this.#endpoints.values()].map(({ name, call }) => ({ name, call }));
  }

  async call(name: string, raw: unknown, caller: Caller, signal: AbortSignal): Promise<unknown> {
    const { call, implementation } = this.#find(name);
    const changes = httpRouteOf(call).method !== 'GET';
    const entry = startEntry(name, call, raw, caller);
    const scope = this.#container.createScope();
    try {
      if (changes) entry.target = (await nameOfTarget(scope, call, raw)) ?? entry.target;
      authorize(call, caller);
      if (changes) caller.noteActivity();
      const input = parseInput(call, raw);
      const needs = await scope.resolve(implementation.needs);
      const audit: CallContext<Call, Needs>['audit'] = ({ by, ...details }) => {
        Object.assign(entry, details, by && { user: by.user, role: by.role });
      };
      const result = await implementation.handle({ ...needs, input, caller, signal, audit });
      return call.output.parse(result ?? null);
    } catch (thrown) {
      const error = this.#toShow(thrown, name);
      Object.assign(entry, failureOf(error));
      throw error;
    } finally {
      if (changes && call.audited !== false) this.#audit.record(entry);
      await this.#dispose(scope);
    }
  }

  /**
   * Sends a GET call's outcome now and after each change. Changes in quick succession merge.
   * Rights are checked at each reading, so a watch follows a sign-in or a sign-out.
   */
  async watch(
    name: string,
    raw: unknown,
    caller: Caller,
    signal: AbortSignal,
    send: (outcome: Outcome) => void,
  ): Promise<void> {
    const { call, implementation } = this.#find(name);
    if (httpRouteOf(call).method !== 'GET') {
      throw new StationError(
        'invalid_input',
        phrase('call.not-watchable', '{name} changes the station and cannot be watched.', { name }),
      );
    }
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
    const context = { ...needs, input, caller, signal, audit: () => undefined };
    let unsubscribe: Unsubscribe | undefined;
    const followRights = (): void => {
      unsubscribe?.();
      const allowed = hasRights(caller.role, call.role);
      unsubscribe = allowed ? implementation.watch?.(context, changed) : undefined;
      changed();
    };
    const stopFollowing = caller.onChange(followRights);
    signal.addEventListener('abort', () => {
      stopFollowing();
      unsubscribe?.();
      void this.#dispose(scope);
    });
    followRights();
  }

  #find(name: string): Endpoint {
    const endpoint = this.#endpoints.get(name);
    if (endpoint) return endpoint;
    throw new StationError(
      'not_found',
      phrase('call.unknown', 'This station has no call named {name}.', { name }),
    );
  }

  #toShow(thrown: unknown, name: string): StationError {
    if (!(thrown instanceof StationError))
      this.#log.error({ err: thrown, call: name }, 'A call failed');
    const error = StationError.from(thrown);
    const mask = (text: string): string => this.#secrets.redact(text);
    error.phrase = masked(phraseOfError(error), mask);
    error.message = error.phrase.text;
    for (const field of error.fields) {
      field.message = mask(field.message);
      if (field.phrase) field.phrase = masked(field.phrase, mask);
    }
    return error;
  }

  #dispose(scope: Container): Promise<void> {
    return scope.dispose().catch((err) => this.#log.error({ err }, 'A call failed to clean up'));
  }
}

/** For a handler too, where one choice of its input needs more than the call's role. */
export function authorize({ role }: Pick<Call, 'role'>, caller: Pick<Caller, 'role'>): void {
  if (hasRights(caller.role, role)) return;
  if (caller.role === null)
    throw new StationError('unauthorized', phrase('access.sign-in-first', 'Sign in first.'));
  throw new StationError(
    'forbidden',
    phrase('access.needs-role', 'This needs the role {role}. Sign in with it first.', { role }),
  );
}

/** So that a call which fails before its handler has named the target is not entered under an id. */
async function nameOfTarget(
  scope: Container,
  call: Call,
  input: unknown,
): Promise<string | undefined> {
  const { path } = httpRouteOf(call);
  // Calls that recover a station take no id, and must not depend on what the namers need.
  if (!/:(id|deviceId)\b/.test(path)) return undefined;
  const { namers } = await scope.resolve({ namers: all(TargetNamer) });
  return namers.map((nameOf) => nameOf(path, input)).find(Boolean);
}

function parseInput(call: Call, raw: unknown): unknown {
  if (nestsDeeperThan(raw, MAX_DOCUMENT_DEPTH)) {
    throw new StationError(
      'too_large',
      phrase('call.too-deep', 'The input nests more than {limit} levels.', {
        limit: MAX_DOCUMENT_DEPTH,
      }),
    );
  }
  const { success, data, error } = call.input.safeParse(raw ?? {});
  if (success) return data;
  const fields = fieldProblems(error);
  throw new StationError(
    'invalid_input',
    phrase('call.invalid-input', 'Invalid input. {problems}', {
      problems: phraseOfProblems(fields),
    }),
    { fields },
  );
}

export const Dispatcher = token<CallDispatcher>('Dispatcher');
