import { join } from 'node:path';
import { CollectionName } from '../../../shared/contract/recording.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Environment } from '../../core/environment.ts';
import { token } from '../../core/services/token.ts';
import type { CollectionFolders } from '../collections.ts';
import { inNaturalOrder, listImages, resolveFolder } from './folder.ts';
import type { Slides } from './playlist.ts';

/** The image files on the station, in the order in which people count, for `playImages`. */
export interface ImageFiles {
  /** `path` is as a person types or pastes it. A relative one begins in the data folder. */
  folder(path: string): Promise<Slides>;
  /** Recorded images. A collection that does not exist has none. */
  collection(name: string): Slides;
  collectionNames(): Promise<string[]>;
}

export const ImageFiles = token<ImageFiles>('ImageFiles');

/** Whether a collection could have this name. */
export function isCollectionName(name: string): boolean {
  return CollectionName.safeParse(name).success;
}

export function createImageFiles(
  { dataFolder }: Environment,
  collections: CollectionFolders,
): ImageFiles {
  return {
    async folder(typed) {
      const path = await resolveFolder(typed, dataFolder);
      return {
        title: phrase('replay.folder', 'The folder {path}', { path }),
        list: () => listImages(path),
        open: (name) => join(path, name),
      };
    },
    collection: (collection) => ({
      title: phrase('replay.collection', 'The collection "{name}"', { name: collection }),
      list: async () => inNaturalOrder(await collections.paths(collection)),
      open: (name) => join(collections.folderOf(collection), name),
    }),
    collectionNames: () => collections.names(),
  };
}
