import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeDurably } from '../../unstable.ts';
import type { ImageFigures } from './drift.ts';

export interface Reference {
  /** Counts up for each camera. The highest is the one in use. */
  number: number;
  /** When the camera took the image. */
  taken: string;
  /** The recipe's revision at which it became the reference. */
  revision: number;
  figures: ImageFigures;
}

/**
 * Every reference image that a camera has had: `<device id>/<number>.png`, described by a `.json`
 * that is written after it. Number 0 is `<device id>.png`, the only one that format version 1 kept.
 */
export class ReferenceShelf {
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** The one in use comes first. */
  async list(deviceId: string): Promise<Reference[]> {
    const numbers = await this.#numbers(deviceId);
    return Promise.all(numbers.map((number) => this.#describe(deviceId, number)));
  }

  async inUse(deviceId: string): Promise<Reference | undefined> {
    const [number] = await this.#numbers(deviceId);
    return number === undefined ? undefined : this.#describe(deviceId, number);
  }

  image(deviceId: string, number: number): Promise<Buffer<ArrayBuffer>> {
    return readFile(this.#pathOf(deviceId, number, 'png'));
  }

  /** Callers take turns, or two could get one number. */
  async add(deviceId: string, about: Omit<Reference, 'number'>, png: Uint8Array): Promise<void> {
    const [last = 0] = await this.#numbers(deviceId);
    await writeDurably(this.#pathOf(deviceId, last + 1, 'png'), png);
    await writeDurably(this.#pathOf(deviceId, last + 1, 'json'), JSON.stringify(about));
  }

  async #numbers(deviceId: string): Promise<number[]> {
    const folder = join(this.#folder, deviceId);
    const files = existsSync(folder) ? await readdir(folder) : [];
    const numbers = files
      .filter((file) => /^\d+\.json$/.test(file))
      .map((file) => Number.parseInt(file, 10));
    if (existsSync(this.#pathOf(deviceId, 0, 'json'))) numbers.push(0);
    return numbers.sort((a, b) => b - a);
  }

  async #describe(deviceId: string, number: number): Promise<Reference> {
    const about = JSON.parse(await readFile(this.#pathOf(deviceId, number, 'json'), 'utf8'));
    return { ...about, number };
  }

  #pathOf(deviceId: string, number: number, ending: 'png' | 'json'): string {
    return number === 0
      ? join(this.#folder, `${deviceId}.${ending}`)
      : join(this.#folder, deviceId, `${number}.${ending}`);
  }
}
