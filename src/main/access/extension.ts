import { type Caller, ChannelServer, type Peer } from '../core/calls/caller.ts';
import { Connections } from '../core/calls/connections.ts';
import { defineExtension } from '../core/extension.ts';
import { all } from '../core/services/token.ts';

/** A station without accounts is being commissioned: whoever is at the machine has every right. */
function identify(peer: Peer): Caller {
  return { ...peer, user: null, role: peer.local ? 'technician' : null };
}

export default defineExtension('access', (station) => {
  station.service(Connections, {
    needs: { servers: all(ChannelServer) },
    create: ({ servers }) => ({
      identify,
      accept(channel, link, peer) {
        const server = servers.find((candidate) => candidate.channel === channel);
        if (server) server.serve(link, identify(peer));
        else link.close();
      },
    }),
  });
  station.implement('session.get', {
    handle: ({ caller: { user, role } }) => ({
      user,
      role,
      commissioning: true,
      idleMinutes: null,
    }),
  });
});
