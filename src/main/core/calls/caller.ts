import type { Role } from '../../../shared/contract/call.ts';
import type { Channel, Link } from '../../../shared/link.ts';
import { token } from '../services/token.ts';

/** How a client reached the station. */
export interface Peer {
  via: 'window' | 'web' | 'cli';
  /** Whether the client is on the station's own machine. */
  local: boolean;
}

export interface Caller extends Peer {
  /** The account's name, or null where nobody has signed in. */
  readonly user: string | null;
  readonly role: Role | null;
}

/** Serves one kind of link. Contribute one to add a channel. */
export interface ChannelServer {
  channel: Channel;
  serve(link: Link, caller: Caller): void;
}

export const ChannelServer = token<ChannelServer>('ChannelServer');
