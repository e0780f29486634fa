import type { Role } from '../../../shared/contract/call.ts';
import type { CallName, InputOf, OutputOf } from '../../../shared/contract/index.ts';
import type { Unsubscribe } from '../../../shared/emitter.ts';
import type { Caller } from './caller.ts';
import type { CallDispatcher } from './dispatcher.ts';

/** Makes calls from within the station. They are checked and audited as any client's. */
export interface InnerClient {
  call<Name extends CallName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>>;
  /** Hears a GET call's result now and after each change. */
  watch<Name extends CallName>(
    name: Name,
    input: InputOf<Name>,
    listener: (value: OutputOf<Name>) => void,
  ): Unsubscribe;
}

const NEVER = new AbortController().signal;

export function innerClient(dispatcher: CallDispatcher, caller: Caller): InnerClient {
  return {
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
export function callerWithRole(via: string, role: Role, address?: string): Caller {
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
