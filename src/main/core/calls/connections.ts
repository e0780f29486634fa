import type { Channel, Link } from '../../../shared/link.ts';
import { token } from '../services/token.ts';
import type { Caller, Peer } from './caller.ts';

/** Where every transport hands in its clients. */
export interface Connections {
  /** Who a peer counts as, for a single call. */
  identify(peer: Peer): Caller;
  /** Serves a link until it closes. */
  accept(channel: Channel, link: Link, peer: Peer): void;
}

export const Connections = token<Connections>('Connections');
