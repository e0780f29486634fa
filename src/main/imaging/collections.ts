import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rm, rmdir, stat } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { CollectionName } from '../../shared/contract/recording.ts';
import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase, phraseOf } from '../../shared/phrase.ts';
import { expectRoom } from '../core/files/disk.ts';
import { writeDurably } from '../core/files/durable.ts';
import { renamePatiently } from '../core/files/rename.ts';
import { token } from '../core/services/token.ts';

export interface StoredImage {
  /** Within its collection, with `/` between folders. */
  path: string;
  bytes: number;
}

export const IMAGE_ENDING = /\.(png|jpe?g|jpe|jfif|tiff?|webp|bmp|p[gpn]m)$/i;
const STATS_AT_ONCE = 64;

const ifAbsent =
  <T>(value: T) =>
  (error: NodeJS.ErrnoException): T => {
    if (error.code === 'ENOENT') return value;
    throw error;
  };

/** Sorted, with `/` between folders, and without hidden files. A folder that is absent has none. */
export async function filesBelow(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(
    ifAbsent([]),
  );
  return entries
    .filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .sort();
}

/** Named folders of images. They belong to the station, so no recipe changes with them. */
export class CollectionFolders {
  /** Gives a collection's name, and by how much its images and bytes have grown. Null: deleted. */
  readonly changed = new Emitter<{ name: string; by: { images: number; bytes: number } | null }>();
  readonly #root: string;

  constructor(dataFolder: string) {
    this.#root = join(dataFolder, 'collections');
  }

  folderOf(name: string): string {
    const { data, error } = CollectionName.safeParse(name);
    if (!error) return join(this.#root, data);
    const why = phraseOf(error.issues[0]?.message ?? '');
    throw new StationError(
      'invalid_input',
      phrase('collection.bad-name', '"{name}" cannot name a collection. {why}.', { name, why }),
    );
  }

  async names(): Promise<string[]> {
    const entries = await readdir(this.#root, { withFileTypes: true }).catch(ifAbsent([]));
    const names = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
    return names.filter((name) => CollectionName.safeParse(name).data === name).sort();
  }

  /** By path, which for recorded images is by time. */
  async paths(name: string): Promise<string[]> {
    return (await filesBelow(this.folderOf(name))).filter((path) => IMAGE_ENDING.test(path));
  }

  async images(name: string): Promise<StoredImage[]> {
    const folder = this.folderOf(name);
    const paths = await this.paths(name);
    const images: StoredImage[] = [];
    for (let at = 0; at < paths.length; at += STATS_AT_ONCE) {
      const batch = paths.slice(at, at + STATS_AT_ONCE).map(async (path) => {
        const found = await stat(join(folder, path)).catch(ifAbsent(null));
        return found ? [{ path, bytes: found.size }] : [];
      });
      images.push(...(await Promise.all(batch)).flat());
    }
    return images;
  }

  async create(name: string): Promise<void> {
    await mkdir(this.folderOf(name), { recursive: true });
    this.changed.emit({ name, by: { images: 0, bytes: 0 } });
  }

  /** `path` is the caller's own making, and free. The image is on the disk when this resolves. */
  async add(name: string, path: string, content: Uint8Array): Promise<void> {
    const folder = this.folderOf(name);
    await mkdir(folder, { recursive: true });
    await expectRoom(folder, content.length);
    await writeDurably(join(folder, path), content);
    this.changed.emit({ name, by: { images: 1, bytes: content.length } });
  }

  async remove(name: string, { path, bytes }: StoredImage): Promise<void> {
    const folder = this.folderOf(name);
    await rm(join(folder, path), { force: true });
    this.changed.emit({ name, by: { images: -1, bytes: -bytes } });
    try {
      for (let left = dirname(path); left !== '.'; left = dirname(left))
        await rmdir(join(folder, left));
    } catch {
      // The folder has more in it.
    }
  }

  async delete(name: string): Promise<void> {
    // Hidden first, so that it is either whole or gone.
    const hidden = join(this.#root, `.${randomUUID()}`);
    const moved = await renamePatiently(this.folderOf(name), hidden).then(
      () => true,
      ifAbsent(false),
    );
    if (!moved)
      throw new StationError(
        'not_found',
        phrase('collection.unknown', 'There is no collection named "{name}".', { name }),
      );
    this.changed.emit({ name, by: null });
    await rm(hidden, { recursive: true, force: true });
  }
}

export const Collections = token<CollectionFolders>('Collections');
