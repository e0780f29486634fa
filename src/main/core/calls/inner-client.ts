import type { Role } from '../../../shared/contract/call.ts';
import type { CallName, InputOf, OutputOf } from '../../../shared/contract/index.ts';
import type { Unsubscribe } from '../../../shared/emitter.ts';
import type { Caller, Requester } from './caller.ts';
import type { CallDispatcher } from './dispatcher.ts';

/** Makes the calls of the station's API from within it. They are checked and audited as any client's. */
export interface CallClient extends Requester {
  call<Name extends CallName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>>;
  /** Hears a GET call's result now and after each change. */
  watch<Name extends CallName>(
    name: Name,
    input: InputOf<Name>,
    listener: (value: OutputOf<Name>) => void,
  ): Unsubscribe;
}

export type InnerClient = Pick<CallClient, 'call' | 'watch'> & Partial<Requester>;

const NEVER = new AbortController().signal;

export function innerClient(dispatcher: CallDispatcher, caller: Caller): CallClient {
  return {
    via: caller.via,
    address: caller.address,
    get role() {
      return caller.role;
    },
    get user() {
      return caller.user;
    },
    call: (name, input) => dispatcher.call(name, input, caller, NEVER) as never,
    watch(name, input, listener) {
      const ended = new AbortController();
      void dispatcher
        .watch(
          name,
          input,
          caller,
          ended.signal,
          (outcome) => 'result' in outcome && listener(outcome.result as never),
        )
        // The station lacks the extension that has this call.
        .catch(() => undefined);
      return () => ended.abort();
    },
  };
}

/** A peer that has its role from the settings, since its protocol knows no accounts. */
export function callerWithRole(via: string, role: Role | null, address?: string): Caller {
  return {
    via,
    role,
    address,
    local: false,
    user: null,
    token: null,
    present: () => undefined,
    noteActivity: () => undefined,
    onChange: () => () => undefined,
  };
}
