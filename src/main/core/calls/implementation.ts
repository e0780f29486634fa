import type { z } from 'zod';
import type { Call } from '../../../shared/contract/call.ts';
import type { Unsubscribe } from '../../../shared/emitter.ts';
import type { Needs, NoNeeds, Resolved } from '../services/token.ts';
import type { Caller } from './caller.ts';

export type CallContext<C extends Call, N extends Needs> = Resolved<N> & {
  input: z.output<C['input']>;
  caller: Caller;
  /** Aborts when the caller has gone. */
  signal: AbortSignal;
};

/** A call whose output is null need not return anything. */
type Result<C extends Call> = [z.input<C['output']>] extends [null]
  ? // biome-ignore lint/suspicious/noConfusingVoidType: it is the return type of a handler
    null | void
  : z.input<C['output']>;

export interface Implementation<C extends Call = Call, N extends Needs = NoNeeds> {
  needs?: N;
  handle(context: CallContext<C, N>): Result<C> | Promise<Result<C>>;
  /** For a GET call: call `changed` whenever the result may differ, and watchers are sent it. */
  watch?(context: CallContext<C, N>, changed: () => void): Unsubscribe;
}

export interface Endpoint {
  name: string;
  call: Call;
  implementation: Implementation<Call, Needs>;
}
