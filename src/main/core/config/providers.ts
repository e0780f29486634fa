import { resolve } from 'node:path';
import { z } from 'zod';
import type { Json, JsonObject } from '../../../shared/json.ts';
import { readSavedFile } from '../files/saved-file.ts';
import { token } from '../services/token.ts';
import { readSettingsFile } from './files.ts';

/** Fills each section of a settings file that says `.provider: NAME`. Contribute one to add it. */
export interface ConfigProvider {
  name: string;
  /** How often to ask again. A section's own `.refresh` comes first. */
  refreshSeconds?: number;
  /** `fields` are the section's other entries, and `key` is where it stands. */
  provide(fields: JsonObject, key: string): Json | Uint8Array | Promise<Json | Uint8Array>;
}

export const ConfigProvider = token<ConfigProvider>('ConfigProvider');

const FileFields = z.object({
  path: z.string(),
  format: z.enum(['raw', 'json', 'yaml', 'toml']).default('raw'),
});

/** Reads `path`, which if relative starts at `baseFolder`. */
export function fileProvider(name: string, baseFolder: string): ConfigProvider {
  return {
    name,
    provide(fields) {
      const { data } = FileFields.safeParse(fields);
      if (!data) throw new Error('It needs a path, and its format is raw, json, yaml or toml.');
      const file = resolve(baseFolder, data.path);
      return data.format === 'raw' ? readSavedFile(file) : readSettingsFile(file, data.format);
    },
  };
}
