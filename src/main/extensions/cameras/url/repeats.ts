import { crc32 } from 'node:zlib';

/** A frozen camera may also go round its few buffers. */
const IMAGES_KEPT = 16;
const STREAMS_KEPT = 64;

/** The last images of each stream that was closed, by its URL, for the connection that follows. */
export type SeenImages = Map<string, string[]>;

/** Tells a stream's new images from those that it has sent before. A sensor's noise never repeats. */
export class Repeats {
  readonly #url: string;
  readonly #earlier: SeenImages;
  #seen: string[];
  #newAt: number | undefined;

  constructor(url: string, earlier: SeenImages) {
    this.#url = url;
    this.#earlier = earlier;
    this.#seen = earlier.get(url) ?? [];
  }

  /** The time since the last new image, or else since the first. */
  get frozenMs(): number {
    return this.#newAt === undefined ? 0 : performance.now() - this.#newAt;
  }

  /** The first image of a connection is never new: the camera may have held it for hours. */
  isNew(bytes: Uint8Array): boolean {
    const mark = `${bytes.length} ${crc32(bytes)}`;
    const isFirst = this.#newAt === undefined;
    const isUnseen = !this.#seen.includes(mark);
    if (isUnseen) this.#seen = [...this.#seen, mark].slice(-IMAGES_KEPT);
    if (isUnseen || isFirst) this.#newAt = performance.now();
    return isUnseen && !isFirst;
  }

  close(): void {
    this.#earlier.delete(this.#url);
    this.#earlier.set(this.#url, this.#seen);
    const [oldest = ''] = this.#earlier.keys();
    if (this.#earlier.size > STREAMS_KEPT) this.#earlier.delete(oldest);
  }
}
