import type { ContentFile } from '../../unstable.ts';

/** What has been made of files, until they change. The least recently used go first. */
export class FileCache<Value> {
  readonly counts = { hits: 0, misses: 0 };
  readonly #entries = new Map<string, { stamp: string; value: Value }>();
  readonly #make: (file: ContentFile) => Promise<Value>;
  readonly #capacity: number;

  constructor(capacity: number, make: (file: ContentFile) => Promise<Value>) {
    this.#capacity = capacity;
    this.#make = make;
  }

  get size(): number {
    return this.#entries.size;
  }

  async get(file: ContentFile): Promise<Value> {
    const { shownAs, stamp } = file;
    const known = this.#entries.get(shownAs);
    const entry = known?.stamp === stamp ? known : { stamp, value: await this.#make(file) };
    this.counts[entry === known ? 'hits' : 'misses']++;
    this.#entries.delete(shownAs);
    this.#entries.set(shownAs, entry);
    const [oldest = ''] = this.#entries.keys();
    if (this.size > this.#capacity) this.#entries.delete(oldest);
    return entry.value;
  }

  clear(): void {
    this.#entries.clear();
  }
}
