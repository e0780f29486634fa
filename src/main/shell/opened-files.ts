import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { openedFile } from '../../shared/link.ts';

/** The recipe files that the user has opened with Sightline. The page can fetch these, and no others. */
export class OpenedFiles {
  readonly #paths = new Map<string, string>();

  /** Returns the place in the page that offers to import the file. */
  offer(path: string): string {
    const key = `${randomUUID()}:${encodeURIComponent(basename(path))}`;
    this.#paths.set(key, path);
    return `#/recipes/${openedFile.item}${key}`;
  }

  async respond(key: string): Promise<Response> {
    const path = this.#paths.get(key);
    const facts = path === undefined ? undefined : await stat(path).catch(() => undefined);
    if (!path || !facts?.isFile()) return new Response('Not found', { status: 404 });
    return new Response(Readable.toWeb(createReadStream(path)) as ReadableStream);
  }
}
