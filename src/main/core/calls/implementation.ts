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

export interface Implementation<C extends Call = Call, N extends Needs = NoNeeds> {
  needs?: N;
  handle(context: CallContext<C, N>): z.input<C['output']> | Promise<z.input<C['output']>>;
  /** For a GET call: call `changed` whenever the result may differ, and watchers are sent it. */
  watch?(context: CallContext<C, N>, changed: () => void): Unsubscribe;
}

export interface Endpoint {
  name: string;
  call: Call;
  implementation: Implementation<Call, Needs>;
}
