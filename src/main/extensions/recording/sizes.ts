import type { CollectionFolders } from '../../unstable.ts';

interface Size {
  images: number;
  bytes: number;
}

/** A large collection is slow to count. So long, a count is kept up by the station's own changes. */
const TRUST_MS = 30_000;
/** A count that a change overtook may be one off. Below this size it is made again after each change. */
const SMALL = 300;

export class CollectionSizes {
  readonly #collections: CollectionFolders;
  readonly #known = new Map<string, Size & { countedAt: number }>();

  constructor(collections: CollectionFolders) {
    this.#collections = collections;
    collections.changed.on(({ name, by }) => {
      const size = this.#known.get(name);
      if (!by || (size && size.images < SMALL)) this.#known.delete(name);
      else if (size)
        Object.assign(size, { images: size.images + by.images, bytes: size.bytes + by.bytes });
    });
  }

  async of(name: string): Promise<Size> {
    const known = this.#known.get(name);
    if (known && performance.now() - known.countedAt < TRUST_MS) return known;
    let disturbed = false;
    const stop = this.#collections.changed.on((change) => {
      disturbed ||= change.name === name;
    });
    const images = await this.#collections.images(name).finally(stop);
    const size = {
      images: images.length,
      bytes: images.reduce((sum, { bytes }) => sum + bytes, 0),
    };
    if (disturbed && images.length < SMALL) this.#known.delete(name);
    else this.#known.set(name, { ...size, countedAt: performance.now() });
    return size;
  }
}
