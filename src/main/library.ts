/** `sightline`: a station within a program of your own. It needs Node 24. */

import type { CallName, InputOf, OutputOf } from '../shared/contract/index.ts';
import type { Json } from '../shared/json.ts';
import { Dispatcher } from './core/calls/dispatcher.ts';
import { prepareDataFolder } from './core/data-folder.ts';
import { defineExtension, type Extension } from './core/extension.ts';
import type { Services } from './core/services/token.ts';
import { WebServer } from './extensions/web/index.ts';
import { DefaultRecipes, type NewRecipe } from './recipes/defaults.ts';
import { builtInExtensions, openStation } from './station.ts';

export interface StationPlan {
  /** It is created if absent. */
  dataFolder: string;
  /** The built-in ones that the station has are among these. It always has recipes, accounts and settings. */
  extensions: readonly Extension[];
  /** Those that a new data folder starts with. The first becomes the active one. */
  recipes?: NewRecipe[];
  /** They outrank the settings files, as flags do. */
  settings?: Record<string, Json>;
}

export interface RunningStation {
  /** Of its screens and API. Null without the extension `web`. */
  readonly url: string | null;
  readonly services: Services;
  /** Makes a call as a technician: one of Sightline's by its name, or an extension's by its route. */
  call<Name extends CallName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>>;
  call(route: `${string} /${string}`, input?: unknown): Promise<unknown>;
  stop(): Promise<void>;
}

/** The built-in extensions of these names, or all of them. */
export function builtIn(...names: string[]): Extension[] {
  const known = builtInExtensions.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown)
    throw new Error(`No built-in extension is named ${unknown}. There are: ${known.join(', ')}.`);
  return builtInExtensions.filter(({ name }) => names.length === 0 || names.includes(name));
}

/** Resolves once the devices of the active recipe have been started. */
export async function startStation({
  dataFolder,
  extensions,
  recipes = [],
  settings,
}: StationPlan): Promise<RunningStation> {
  // On an earlier one the database library would crash the process.
  if (Number.parseInt(process.versions.node, 10) < 24)
    throw new Error(`A station needs Node 24, and this is ${process.version}. Try "npx node".`);
  const seed = defineExtension('a-program', (station) =>
    station.contribute(DefaultRecipes, { create: () => recipes }),
  );
  const station = await openStation({
    dataFolder: prepareDataFolder(dataFolder),
    flags: settings,
    extensions: [seed, ...extensions],
  });
  try {
    const { services, connections } = station;
    const server = extensions.some(({ name }) => name === 'web')
      ? await services.get(WebServer)
      : null;
    await station.start();
    const dispatcher = await services.get(Dispatcher);
    const caller = connections.identify({ via: 'cli', local: true });
    return {
      url: server?.url ?? null,
      services,
      stop: station.stop,
      call: (name: string, input?: unknown) =>
        dispatcher.call(name, input, caller, new AbortController().signal) as never,
    };
  } catch (error) {
    await station.stop();
    throw error;
  }
}
