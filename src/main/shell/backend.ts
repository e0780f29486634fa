import { WebSocket } from 'ws';
import type { Channel, Link } from '../../shared/link.ts';
import { socketLink } from '../core/calls/socket-link.ts';
import type { StationOptions } from '../station.ts';

/** The station behind the window. */
export interface Backend {
  accept(channel: Channel, page: Link): void;
  report(problem: string): void;
  stop(): Promise<void>;
}

/** Loaded only here, so that a panel needs none of the station's native libraries. */
export async function ownStation(options: StationOptions): Promise<Backend> {
  const { openOwnStation } = await import('../launch.ts');
  const station = await openOwnStation(options);
  // The window opens meanwhile and shows the devices starting.
  station.start().catch((err: unknown) => station.log.error({ err }, 'The station did not start'));
  return {
    accept: (channel, page) =>
      station.connections.accept(channel, page, { via: 'window', local: true }),
    report: (problem) => station.log.error(problem),
    stop: () => station.stop(),
  };
}

/** Passes each of the page's links on to a station elsewhere. The page reconnects by itself. */
export function remoteStation(url: string): Backend {
  return {
    accept(channel, page) {
      const address = new URL(`/api/v1/${channel}`, url).href.replace(/^http/, 'ws');
      const station = socketLink(new WebSocket(address, { handshakeTimeout: 5000 }));
      page.onMessage(station.send);
      page.onClose(station.close);
      station.onMessage(page.send);
      station.onClose(page.close);
    },
    report: console.error,
    stop: async () => undefined,
  };
}
