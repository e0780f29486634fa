import { mkdir, open, rm, rmdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Shape } from '../../shared/areas.ts';
import { Emitter } from '../../shared/emitter.ts';
import { phraseOfError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { Serial } from '../core/timing.ts';
import type { Codecs } from '../imaging/codecs/codecs.ts';
import type { Frame } from '../imaging/frame.ts';
import { fitView } from '../imaging/live/cut.ts';
import type { Previews } from '../imaging/live/previews.ts';
import type { DatabaseThreads } from './database-threads.ts';
import { imageFileOf } from './files.ts';
import type { Trouble } from './troubles.ts';

const MOST_WAITING = 16;
const THUMBNAIL = { width: 160, height: 120 };

interface ImageParts {
  codecs: Codecs;
  previews: Previews;
  database: DatabaseThreads;
  trouble: Trouble;
}

const rounded = (_: string, value: unknown): unknown =>
  typeof value === 'number' ? Math.round(value * 100) / 100 : value;

async function writeSynced(file: string, bytes: Uint8Array): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await using handle = await open(file, 'w');
  await handle.writeFile(bytes);
  await handle.sync();
}

/** The image files. They are written beside the database's thread, so that no part waits for one. */
export class ResultImages {
  readonly saved = new Emitter();
  /** Gives the id of a result whose image no longer waits, be it stored or not. */
  readonly dealtWith = new Emitter<number>();
  /** Without it, no image is stored. */
  hasRoom = true;
  readonly #parts: ImageParts;
  readonly #writes = new Serial();
  readonly #waiting = new Set<number>();
  #leftOut = 0;

  constructor(parts: ImageParts) {
    this.#parts = parts;
  }

  get waiting(): number {
    return this.#waiting.size;
  }

  isWaiting(id: number): boolean {
    return this.#waiting.has(id);
  }

  /** `isStored` says whether the result is. No quota would find an image without its result. */
  add(id: number, frame: Frame, shapes: Shape[], isStored: Promise<boolean>): void {
    const { trouble } = this.#parts;
    if (!this.hasRoom) return;
    if (this.waiting >= MOST_WAITING) {
      const message = phrase(
        'results.images-left-out',
        'Images come faster than they can be stored: {count} were left out.',
        { count: ++this.#leftOut },
      );
      trouble('images-skipped', message);
      return;
    }
    this.#waiting.add(id);
    frame.retain();
    void this.#writes.run(async () => {
      try {
        if (await isStored) await this.#store(id, frame, shapes);
      } catch (error) {
        const cause = phraseOfError(error);
        trouble(
          'images-skipped',
          phrase('results.image-unsaved', 'An image could not be stored: {cause}', { cause }),
        );
      } finally {
        this.#waiting.delete(id);
        frame.release();
        this.dealtWith.emit(id);
      }
    });
  }

  async remove(ids: number[]): Promise<void> {
    const files = ids.map((id) => imageFileOf(this.#parts.database.folder, id));
    for (const file of files) await rm(file, { force: true });
    // In turn with the writes, which may be about to use a folder. One with images in it stays.
    for (const folder of new Set(files.map((file) => dirname(file))))
      await this.#writes.run(() => rmdir(folder)).catch(() => undefined);
  }

  /** Resolves once those that wait now have been dealt with. */
  settled(): Promise<void> {
    return this.#writes.run(() => undefined);
  }

  async #store(id: number, { image }: Frame, shapes: Shape[]): Promise<void> {
    const { codecs, previews, database } = this.#parts;
    const png = await codecs.encodePng(image);
    const { payload } = await previews(image, fitView(image, null, THUMBNAIL), { as: 'jpeg' });
    const file = imageFileOf(database.folder, id);
    try {
      await writeSynced(file, png);
      await database.write('addImage', {
        id,
        bytes: png.length,
        shapes: JSON.stringify(shapes, rounded),
        thumbnail: payload,
      });
    } catch (error) {
      await rm(file, { force: true });
      throw error;
    }
    this.saved.emit();
  }
}
