import { randomBytes } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { BytesCoder } from '@scure/base';
import { StationError } from '../../shared/errors.ts';
import { decrypt, KEY_BYTES } from '../core/cipher.ts';
import { createOnce } from '../core/files/durable.ts';
import { decodeText } from '../core/files/text.ts';
import { keysFolder, retiredFolder } from '../core/key-folders.ts';
import { findKeys, type KeyPlaces, type KeySource, openWithAny } from './keys.ts';

/** The kind of key of a form that encrypts and decrypts with the same 32 bytes. */
export class SharedKey {
  readonly fileName: string;
  readonly #coder: BytesCoder;
  readonly #spelling: string;
  readonly #variables: string[];

  constructor(fileName: string, spelling: string, coder: BytesCoder, variables: string[] = []) {
    this.fileName = fileName;
    this.#spelling = spelling;
    this.#coder = coder;
    this.#variables = variables;
  }

  format(key: Uint8Array = randomBytes(KEY_BYTES)): string {
    return this.#coder.encode(key);
  }

  parse(bytes: Uint8Array, source: string): Uint8Array {
    try {
      const key = this.#coder.decode(decodeText(bytes, source).trim());
      if (key.length === KEY_BYTES) return key;
    } catch {
      // The decoder's own message would quote a part of the key.
    }
    const text = `${source} is not a key of 32 bytes in ${this.#spelling}. Copy it again in full.`;
    throw new StationError('invalid_input', text);
  }

  fileIn(dataFolder: string): string {
    return join(keysFolder(dataFolder), this.fileName);
  }

  /** A retired key has its fingerprint in front of the usual name. */
  sources(places: KeyPlaces): Promise<KeySource[]> {
    const isFile = (name: string): boolean => name.replace(/^[0-9a-f]{12}-/, '') === this.fileName;
    return findKeys(places, { isFile, variables: this.#variables });
  }

  /** The key to encrypt with, which is made if there is none. */
  async current(places: KeyPlaces): Promise<Uint8Array> {
    const retired = retiredFolder(places.dataFolder);
    const source = (await this.sources(places)).find(({ name }) => dirname(name) !== retired);
    if (source) return this.parse(await source.read(), source.name);
    await mkdir(keysFolder(places.dataFolder), { recursive: true, mode: 0o700 });
    await createOnce(this.fileIn(places.dataFolder), this.format(), 0o600);
    return this.current(places);
  }

  async open(places: KeyPlaces, sealed: Uint8Array): Promise<Uint8Array> {
    const sources = await this.sources(places);
    if (sources.length === 0) {
      const ways = [`Put it in ${this.fileIn(places.dataFolder)}`, ...this.#variables];
      throw new Error(`There is no key for it. ${ways.join(' or in ')}.`);
    }
    return openWithAny(sources, (key, source) => decrypt(this.parse(key, source), sealed));
  }
}
