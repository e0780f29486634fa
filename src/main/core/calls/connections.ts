import type { Channel, Link } from '../../../shared/link.ts';
import { token } from '../services/token.ts';
import type { Caller, Peer } from './caller.ts';

/** Where every transport hands in its clients. */
export interface Connections {
  /** No account exists yet, so nobody beyond this machine can be let in. */
  readonly commissioning: boolean;
  /** Who a peer counts as. Throws `unauthorized` if it shows a token that is not valid. */
  identify(peer: Peer, token?: string): Caller;
  /** Serves a link until it closes. */
  accept(channel: Channel, link: Link, peer: Peer, token?: string): void;
}

export const Connections = token<Connections>('Connections');
