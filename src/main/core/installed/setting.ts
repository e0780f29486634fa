import { z } from 'zod';
import type { Config } from '../config/store.ts';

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
  return settings?.exists(path) ? settings.get(path, z.string()) : fallback;
}
