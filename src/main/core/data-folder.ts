import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import envPaths from 'env-paths';
import { reasonOf, StationError } from '../../shared/errors.ts';

/** The folder given, else SIGHTLINE_DATA, else the user's. */
export function dataFolderOf(given: string | undefined): string {
  return resolve(given || process.env.SIGHTLINE_DATA || envPaths('sightline', { suffix: '' }).data);
}

/** The same, and it is created if absent. */
export function prepareDataFolder(given: string | undefined): string {
  const folder = dataFolderOf(given);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    const text = `${folder} cannot be the data folder (${reasonOf(error)}). Choose one with --data.`;
    throw new StationError('invalid_input', text);
  }
  return folder;
}
