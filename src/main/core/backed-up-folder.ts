import { token } from './services/token.ts';

/** Contribute one for a folder below the data folder that belongs in a backup. */
export interface BackedUpFolder {
  name: string;
  /** A restore removes the files of `settings` that the backup lacks. `images` may be left out. */
  kind: 'settings' | 'data' | 'images';
}

export const BackedUpFolder = token<BackedUpFolder>('BackedUpFolder');
