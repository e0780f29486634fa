import { z } from 'zod';
import type { Config } from '../config/store.ts';
import { keyOf } from '../config/tree.ts';
import { PROVIDER } from '../config/unreadable.ts';

let settings: Config | undefined;

export function provideSettings(config: Config): void {
  settings = config;
}

/**
 * The text under `extensions.<key>` in the settings, as it was when the station loaded its
 * extensions, or else the fallback. It works anywhere in an installed extension but in a worker.
 * For typed settings that reload, use `defineOptions`.
 */
export function setting(key: string, fallback: string): string {
  const path = `extensions.${key}`;
  // One whose provider has failed throws its reason, since the fallback is not what was set.
  const isSet = settings?.exists(path) || settings?.exists(`${path}.${keyOf([PROVIDER])}`);
  return settings && isSet ? settings.get(path, z.string()) : fallback;
}
