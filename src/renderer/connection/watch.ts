import { useCallback, useSyncExternalStore } from 'react';
import type { CallName, InputOf, OutputOf } from '../../shared/contract/index.ts';
import type { Unsubscribe } from '../../shared/emitter.ts';
import type { StationError } from '../../shared/errors.ts';
import { translated } from '../language/say.ts';
import { useConnection } from './connection.ts';

/** Neither is set while the first answer is awaited. The last answer outlives the link. */
export interface Answer<Value> {
  value?: Value;
  error?: StationError;
}

interface Watch {
  answer: Answer<unknown>;
  listeners: Set<() => void>;
  stop?: Unsubscribe;
}

const NO_ANSWER: Answer<never> = {};

/** One watch for each question, however many components ask it. */
const watches = new Map<string, Watch>();

const keyOf = (name: CallName, input: unknown): string => JSON.stringify([name, input]);

function start(key: string, watch: Watch): void {
  const [name, input] = JSON.parse(key);
  watch.stop?.();
  watch.stop = useConnection.getState().client?.watch(name, input, (answer) => {
    watch.answer = answer.error ? { error: translated(answer.error) } : answer;
    for (const listener of [...watch.listeners]) listener();
  });
}

useConnection.subscribe(({ client }, before) => {
  if (client === before.client) return;
  for (const [key, watch] of watches) start(key, watch);
});

function subscribe(key: string, listener: () => void): Unsubscribe {
  const watch = watches.get(key) ?? { answer: NO_ANSWER, listeners: new Set() };
  watch.listeners.add(listener);
  if (!watches.has(key)) {
    watches.set(key, watch);
    start(key, watch);
  }
  return () => {
    if (!watch.listeners.delete(listener) || watch.listeners.size > 0) return;
    watches.delete(key);
    watch.stop?.();
  };
}

/** The result of a GET call, kept up to date across reconnections. A null input asks nothing. */
export function useWatch<Name extends CallName>(
  name: Name,
  input: InputOf<Name> | null,
): Answer<OutputOf<Name>> {
  const key = input === null ? null : keyOf(name, input);
  return useSyncExternalStore(
    useCallback((listener) => (key ? subscribe(key, listener) : () => {}), [key]),
    () => ((key && watches.get(key)?.answer) || NO_ANSWER) as Answer<OutputOf<Name>>,
  );
}

/** The last result of a watch that a component holds, whether or not it has rendered it. */
export function latest<Name extends CallName>(
  name: Name,
  input: InputOf<Name>,
): OutputOf<Name> | undefined {
  return watches.get(keyOf(name, input))?.answer.value as OutputOf<Name> | undefined;
}

/** Resolves once a watch shows all that happened before now. Updates may trail a call's reply. */
export function catchUp<Name extends CallName>(name: Name, input: InputOf<Name>): Promise<void> {
  const key = keyOf(name, input);
  const watch = watches.get(key);
  if (!watch || !useConnection.getState().client) return Promise.resolve();
  return new Promise((resolve) => {
    const finish = (): void => {
      stopListening();
      stopFollowing();
      resolve();
    };
    const stopListening = subscribe(key, finish);
    const stopFollowing = useConnection.subscribe(({ client }) => client || finish());
    start(key, watch);
  });
}
