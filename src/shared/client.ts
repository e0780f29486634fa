import { JSONRPCClient, JSONRPCErrorException } from 'json-rpc-2.0';
import type { CallName, InputOf, OutputOf } from './contract/index.ts';
import type { Unsubscribe } from './emitter.ts';
import { reasonOf, StationError } from './errors.ts';
import type { Link } from './link.ts';
import { phrase } from './phrase.ts';
import { rpcMethods, type WatchUpdate } from './rpc.ts';

export type Watched<T> =
  { value: T; error?: undefined } | { value?: undefined; error: StationError };

const LOST = phrase(
  'call.connection-lost',
  'The connection to the station was lost. Check whether the change was made.',
);

/** The typed end of one calls link. It ends with the link; reconnecting is the owner's job. */
export class StationClient {
  readonly #rpc: JSONRPCClient;
  readonly #watchers = new Map<number, (update: WatchUpdate) => void>();
  #nextWatchId = 1;
  #closed = false;

  constructor(link: Link) {
    this.#rpc = new JSONRPCClient((request: unknown) => link.send(JSON.stringify(request)));
    link.onMessage((text) => {
      const message = JSON.parse(String(text));
      if (message.method !== rpcMethods.update) return this.#rpc.receive(message);
      this.#watchers.get(message.params.id)?.(message.params);
    });
    link.onClose(() => {
      this.#closed = true;
      this.#rpc.rejectAllPendingRequests(LOST.text);
    });
  }

  call<Name extends CallName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
    return this.#request(name, input);
  }

  /** Hears a GET call's result now and after each change. An error does not end the watch. */
  watch<Name extends CallName>(
    name: Name,
    input: InputOf<Name>,
    listener: (update: Watched<OutputOf<Name>>) => void,
  ): Unsubscribe {
    const id = this.#nextWatchId++;
    this.#watchers.set(id, (update) => {
      if ('result' in update) listener({ value: update.result as OutputOf<Name> });
      else listener({ error: StationError.fromBody(update.error) ?? StationError.from(update) });
    });
    this.#request(rpcMethods.watch, { id, method: name, params: input }).catch((error) => {
      if (!this.#closed && this.#watchers.has(id)) listener({ error });
    });
    return () => {
      if (this.#watchers.delete(id)) this.#rpc.notify(rpcMethods.unwatch, { id });
    };
  }

  ping(): Promise<void> {
    return this.#request(rpcMethods.ping, {});
  }

  async #request<T>(method: string, params: unknown): Promise<T> {
    if (this.#closed) throw new StationError('unavailable', LOST);
    try {
      return await this.#rpc.request(method, params);
    } catch (error) {
      const body: unknown = error instanceof JSONRPCErrorException ? error.data : undefined;
      throw (
        StationError.fromBody(body) ??
        new StationError('unavailable', this.#closed ? LOST : reasonOf(error))
      );
    }
  }
}
