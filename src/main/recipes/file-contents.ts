import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { mkdir, open, readFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { flushFolderOf } from '../core/files/durable.ts';
import { removePatiently, renamePatiently } from '../core/files/rename.ts';
import { token } from '../core/services/token.ts';

type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export async function hashOf(
  pieces: Pieces,
  onPiece?: (piece: Uint8Array) => unknown,
): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of pieces) {
    hash.update(piece);
    await onPiece?.(piece);
  }
  return hash.digest('hex');
}

/** The contents of devices' files, each stored once under its hash and never changed. */
export class FileContents {
  readonly folder: string;
  readonly #incoming: string;

  constructor(dataFolder: string) {
    this.folder = join(dataFolder, 'files');
    this.#incoming = join(this.folder, '.incoming');
  }

  /** Removes what a station that was killed had begun to write. */
  tidy(): Promise<void> {
    return removePatiently(this.#incoming);
  }

  /** Returns the hash once the content is on the disk, so a row never names what is not there. */
  async put(pieces: Pieces, onPiece?: (piece: Uint8Array) => void): Promise<string> {
    await using batch = this.batch();
    const hash = await batch.add(pieces, onPiece);
    await batch.keep();
    return hash;
  }

  /** Takes the place of each file by its path, and returns its hash by its path. */
  async putAll(places: Record<string, string>): Promise<Record<string, string>> {
    const stored = Object.entries(places).map(async ([path, place]) => [
      path,
      await this.put(createReadStream(place)),
    ]);
    return Object.fromEntries(await Promise.all(stored));
  }

  /** For many files, of which none is kept unless all come. */
  batch(): AsyncDisposable & { add: FileContents['put']; keep(): Promise<void> } {
    const folder = join(this.#incoming, randomUUID());
    const written = new Map<string, string>();
    let count = 0;
    return {
      async add(pieces, onPiece) {
        await mkdir(folder, { recursive: true });
        const temporary = join(folder, String(count++));
        await using file = await open(temporary, 'wx');
        const hash = await hashOf(pieces, (piece) => {
          onPiece?.(piece);
          return file.appendFile(piece);
        });
        await file.sync();
        written.set(hash, temporary);
        return hash;
      },
      keep: async () => {
        const lastByFolder = new Map<string, string>();
        for (const [hash, temporary] of written) {
          const path = this.pathOf(hash);
          if (!lastByFolder.has(dirname(path))) await mkdir(dirname(path), { recursive: true });
          await renamePatiently(temporary, path);
          lastByFolder.set(dirname(path), path);
        }
        for (const path of lastByFolder.values()) await flushFolderOf(path);
        if (written.size > 0) await flushFolderOf(this.#incoming);
      },
      [Symbol.asyncDispose]: () => removePatiently(folder),
    };
  }

  async get(hash: string): Promise<Uint8Array> {
    const content = await readFile(this.pathOf(hash)).catch(unreadable);
    this.expectIntact(hash, await hashOf([content]));
    return content;
  }

  async isIntact(hash: string): Promise<boolean> {
    const path = this.pathOf(hash);
    return existsSync(path) && (await hashOf(createReadStream(path))) === hash;
  }

  expectIntact(hash: string, found: string): void {
    if (found === hash) return;
    const text = phrase(
      'recipe.file-damaged',
      "{path} is damaged. Store the device's file again.",
      { path: this.pathOf(hash) },
    );
    throw new StationError('unavailable', text);
  }

  async sizeOf(hash: string): Promise<number> {
    return (await stat(this.pathOf(hash)).catch(unreadable)).size;
  }

  pathOf(hash: string): string {
    if (/^[0-9a-f]{64}$/.test(hash)) return join(this.folder, hash.slice(0, 2), hash);
    throw new StationError(
      'unavailable',
      phrase('recipe.file-hash', "A recipe names a device's file by something that is no hash."),
    );
  }
}

function unreadable(error: unknown): never {
  throw new StationError(
    'unavailable',
    phrase('recipe.file-unreadable', "A device's file cannot be read: {cause}", {
      cause: phraseOfError(error),
    }),
  );
}

export const Contents = token<FileContents>('FileContents');
