import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase, phraseOf } from '../../../shared/phrase.ts';
import { DeviceOffline } from '../../core/actors/device.ts';
import type { Codecs } from '../codecs/codecs.ts';
import type { Image } from '../image.ts';

/** Where a playlist's images come from. */
export interface Slides {
  /** Begins a sentence: `The folder /data/parts`. */
  title: string | Phrase;
  /** In the order in which they play. */
  list(): Promise<string[]>;
  /** A path, or the file's content. */
  open(name: string): string | Promise<Uint8Array>;
}

export interface Slide {
  name: string;
  image: Image;
}

const MAX_FILES_NAMED = 5;

/** The list is read again at each end, so files may come and go. */
export class Playlist {
  readonly #slides: Slides;
  readonly #codecs: Codecs;
  /** Why each skipped file was skipped. */
  readonly #skipped = new Map<string, Phrase>();
  #names: string[] = [];

  constructor(slides: Slides, codecs: Codecs) {
    this.#slides = slides;
    this.#codecs = codecs;
  }

  get warnings(): Phrase[] {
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

  /** The nearest readable image after or before `from`; undefined at the end, unless it wraps. */
  async beside(
    from: string | undefined,
    { direction, wrap }: { direction: 1 | -1; wrap: boolean },
    signal: AbortSignal,
  ): Promise<Slide | undefined> {
    const tried = new Set<string>();
    const firstReadable = async (names: string[]): Promise<Slide | undefined> => {
      for (const name of names) {
        if (tried.has(name)) continue;
        tried.add(name);
        const image = await this.#read(name, signal);
        if (image) return { name, image };
      }
      return undefined;
    };
    const inOrder = (): string[] => (direction === 1 ? this.#names : this.#names.toReversed());
    const ahead = (): string[] => inOrder().slice(inOrder().indexOf(from ?? '') + 1);

    const known = await firstReadable(ahead());
    if (known) return known;
    await this.#scan();
    const atEnd = from !== undefined && !wrap;
    if (atEnd && !this.#names.includes(from)) return undefined;
    const found = await firstReadable(atEnd ? ahead() : [...ahead(), ...inOrder()]);
    if (found || atEnd) return found;
    throw new DeviceOffline(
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

  async #read(name: string, signal: AbortSignal): Promise<Image | undefined> {
    try {
      const image = await this.#codecs.decode(await this.#slides.open(name), signal);
      this.#skipped.delete(name);
      return image;
    } catch (error) {
      const { code } = StationError.from(error);
      if (code === 'aborted' || code === 'busy') throw error;
      this.#skipped.set(name, phraseOfError(error));
      return undefined;
    }
  }
}
