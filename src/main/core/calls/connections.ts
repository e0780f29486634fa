import type { Channel, Link } from '../../../shared/link.ts';
import type { Phrase } from '../../../shared/phrase.ts';
import { token } from '../services/token.ts';
import type { Caller, Peer } from './caller.ts';

/** Where every transport hands in its clients. */
export interface Connections {
  /** No account exists yet, so nobody beyond this machine can be let in. */
  readonly commissioning: boolean;
  /** Set while a setting of `access` cannot be read. The web server then keeps the network out. */
  readonly unreadableSetting?: Phrase | undefined;
  /** Who a peer counts as. Throws `unauthorized` if it shows a token that is not valid. */
  identify(peer: Peer, token?: string): Caller;
  /** Serves a link until it closes. */
  accept(channel: Channel, link: Link, peer: Peer, token?: string): void;
}

export const Connections = token<Connections>('Connections');
