import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase, phraseOf } from '../../../shared/phrase.ts';
import { DeviceOffline } from '../../core/actors/device.ts';
import type { Codecs } from '../codecs/codecs.ts';
import { atBitDepth, usedDepthOf } from '../codecs/depth.ts';
import type { Image } from '../image.ts';

/** Where a playlist's images come from. */
export interface Slides {
  /** Begins a sentence: `The folder /data/parts`. */
  title: string | Phrase;
  /** In the order in which they play. */
  list(): Promise<string[]>;
  /** A path, or the file's content. */
  open(name: string): string | Promise<Uint8Array>;
  /** How many bits are used in 16-bit files that do not say so themselves. */
  bitDepth?: number;
}

export interface Slide {
  name: string;
  /** Undefined for a file that cannot be read. It keeps its place, since it stands for a part. */
  image: Image | undefined;
}

const MAX_FILES_NAMED = 5;

/** The list is read again at each end, so files may come and go. */
export class Playlist {
  readonly #slides: Slides;
  readonly #codecs: Codecs;
  /** Why each skipped file was skipped. */
  readonly #skipped = new Map<string, Phrase>();
  #names: string[] = [];
  /** The most bits that a 16-bit image has needed so far. */
  #bitsSeen = 0;

  constructor(slides: Slides, codecs: Codecs) {
    this.#slides = slides;
    this.#codecs = codecs;
  }

  get warnings(): Phrase[] {
    const bits = this.#bitsSeen;
    if (bits === 0 || bits === 16) return this.#skippedFiles();
    const hint = phrase(
      'replay.low-bits',
      'The images have 16 bits, but their values fit in {bits} bits, so they look dark. Set the bit depth to that of the camera that took them.',
      { bits },
    );
    return [...this.#skippedFiles(), hint];
  }

  #skippedFiles(): Phrase[] {
    const all = [...this.#skipped].map(([name, why]) =>
      phrase('replay.skipped', '{name} was skipped. {why}', { name, why }),
    );
    const unnamed = all.length - MAX_FILES_NAMED;
    return unnamed > 1
      ? [
          ...all.slice(0, MAX_FILES_NAMED),
          phrase('replay.more-skipped', '{count} more files were skipped.', { count: unnamed }),
        ]
      : all;
  }

  /** The file after or before `from`; undefined at the end, unless it wraps. */
  async beside(
    from: string | undefined,
    { direction, wrap }: { direction: 1 | -1; wrap: boolean },
    signal: AbortSignal,
  ): Promise<Slide | undefined> {
    const tried = new Set<string>();
    const firstPresent = async (names: string[]): Promise<Slide | undefined> => {
      for (const name of names) {
        if (tried.has(name)) continue;
        tried.add(name);
        const slide = await this.#read(name, signal);
        if (slide) return slide;
      }
      return undefined;
    };
    const inOrder = (): string[] => (direction === 1 ? this.#names : this.#names.toReversed());
    const ahead = (): string[] => inOrder().slice(inOrder().indexOf(from ?? '') + 1);

    const known = await firstPresent(ahead());
    if (known) return this.#unlessAllUnreadable(known);
    await this.#scan();
    const atEnd = from !== undefined && !wrap;
    if (atEnd && !this.#names.includes(from)) return undefined;
    const found = await firstPresent(atEnd ? ahead() : [...ahead(), ...inOrder()]);
    if (found) return this.#unlessAllUnreadable(found);
    if (atEnd) return undefined;
    throw this.#noneReadable();
  }

  async #unlessAllUnreadable(slide: Slide): Promise<Slide> {
    const isHopeless = (): boolean => this.#names.every((name) => this.#skipped.has(name));
    if (slide.image || !isHopeless()) return slide;
    await this.#scan();
    if (isHopeless()) throw this.#noneReadable();
    return slide;
  }

  #noneReadable(): DeviceOffline {
    return new DeviceOffline(
      phrase('replay.none-readable', '{source} has no image that can be read. {why}', {
        source: phraseOf(this.#slides.title),
        why: this.warnings[0] ?? '',
      }),
    );
  }

  async #scan(): Promise<void> {
    this.#names = await this.#slides.list();
    const present = new Set(this.#names);
    for (const name of this.#skipped.keys()) if (!present.has(name)) this.#skipped.delete(name);
    if (present.size > 0) return;
    throw new DeviceOffline(
      phrase(
        'replay.no-images',
        '{source} has no PNG, JPEG, TIFF, WebP, BMP, PGM or PPM images. Add some, or choose another.',
        { source: phraseOf(this.#slides.title) },
      ),
    );
  }

  /** Undefined for a file that has been removed since it was listed. */
  async #read(name: string, signal: AbortSignal): Promise<Slide | undefined> {
    const { bitDepth } = this.#slides;
    try {
      const decoded = await this.#codecs.decode(await this.#slides.open(name), signal);
      const image = atBitDepth(decoded, bitDepth);
      if (bitDepth === undefined) this.#noteDepth(image);
      this.#skipped.delete(name);
      return { name, image };
    } catch (error) {
      const { code } = StationError.from(error);
      if (code === 'aborted' || code === 'busy') throw error;
      this.#skipped.set(name, phraseOfError(error));
      const isListed = (await this.#slides.list()).includes(name);
      return isListed ? { name, image: undefined } : undefined;
    }
  }

  #noteDepth(image: Image): void {
    if (this.#bitsSeen < 16) this.#bitsSeen = Math.max(this.#bitsSeen, usedDepthOf(image) ?? 0);
  }
}
