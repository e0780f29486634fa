import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { reasonOf, StationError } from '../../shared/errors.ts';
import { writeDurably } from '../core/files/durable.ts';

const hashOf = (content: Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** The contents of devices' files, each stored once under its hash and never changed. */
export class FileContents {
  readonly #folder: string;

  constructor(dataFolder: string) {
    this.#folder = join(dataFolder, 'files');
  }

  /** Returns the hash once the content is on the disk, so a row never names what is not there. */
  async put(content: Uint8Array): Promise<string> {
    const hash = hashOf(content);
    await writeDurably(this.#pathOf(hash), content);
    return hash;
  }

  async get(hash: string): Promise<Uint8Array> {
    const path = this.#pathOf(hash);
    const content = await readFile(path).catch((error: unknown) => {
      throw new StationError('unavailable', `A device's file cannot be read: ${reasonOf(error)}`);
    });
    if (hashOf(content) === hash) return content;
    throw new StationError('unavailable', `${path} is damaged. Store the device's file again.`);
  }

  #pathOf(hash: string): string {
    return join(this.#folder, hash.slice(0, 2), hash);
  }
}
