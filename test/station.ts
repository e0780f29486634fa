import { onTestFinished } from 'vitest';
import { linkPair } from '../src/main/core/calls/link-pair.ts';
import { Actors, DefaultRecipes, defineExtension } from '../src/main/sdk.ts';
import { openStation } from '../src/main/station.ts';
import { StationClient } from '../src/shared/client.ts';
import { scratchFolder } from './scratch.ts';

/**
 * Starts a real station in this process with the given extensions (none by default) and default
 * recipes, the first of which is active. It stops when the test ends.
 */
export async function startStation({
  extensions = [],
  recipes = [],
  dataFolder = scratchFolder(),
  flags = {},
  start = true,
} = {}) {
  const seed = defineExtension('a-test', (station) => {
    station.contribute(DefaultRecipes, { create: () => recipes });
  });
  const station = await openStation({
    dataFolder,
    flags: { web: { port: 0 }, ...flags },
    extensions: [seed, ...extensions],
  });
  onTestFinished(() => station.stop());
  if (start) await station.start();

  const connect = (channel, peer = { via: 'window', local: true }) => {
    const [near, far] = linkPair();
    station.connections.accept(channel, far, peer);
    onTestFinished(() => near.close());
    return near;
  };
  const client = new StationClient(connect('calls'));
  return {
    ...station,
    dataFolder,
    connect,
    client,
    actors: await station.services.get(Actors),
    status: () => client.call('station.status', {}),
  };
}
