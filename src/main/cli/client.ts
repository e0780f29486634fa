import type { Command } from 'commander';
import { StationClient } from '../../shared/client.ts';
import { linkPair } from '../core/calls/link-pair.ts';
import { stationOptions } from './options.ts';

/** Works through the running station if there is one, else opens the store for as long as it takes. */
export async function withClient<T>(
  command: Command,
  work: (client: StationClient) => Promise<T>,
): Promise<T> {
  const { openOrReach } = await import('../launch.ts');
  const found = await openOrReach(stationOptions(command));
  const [near, far] = linkPair();
  const link = 'link' in found ? found.link : near;
  if ('station' in found)
    found.station.connections.accept('calls', far, { via: 'cli', local: true });
  try {
    const client = new StationClient(link);
    const { notices } = await client.call('station.status', {});
    for (const { message } of notices) console.error(`Warning: ${message}`);
    return await work(client);
  } finally {
    link.close();
    if ('station' in found) await found.station.stop();
  }
}
