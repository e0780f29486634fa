import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  Actors,
  Emitter,
  Environment,
  type Frame,
  phrase,
  phraseOfError,
  pixelFormats,
  type Resolved,
  type StationBuilder,
  StationError,
  token,
} from '../../sdk.ts';
import {
  BackedUpFolder,
  Codecs,
  fitView,
  Newest,
  Notices,
  Previews,
  Recipes,
  Serial,
  writeDurably,
} from '../../unstable.ts';
import type { ImageFigures } from './drift.ts';
import { type Reference, ReferenceShelf } from './reference-shelf.ts';

const needs = {
  actors: Actors,
  codecs: Codecs,
  environment: Environment,
  newest: Newest,
  notices: Notices,
  previews: Previews,
  recipes: Recipes,
};

const THUMBNAIL = { width: 160, height: 120 };
/** So that the first image of a new product does not show the last one, or an empty belt. */
const THUMBNAIL_DELAY_MS = 2000;

/** What each camera ought to see. Only an engineer replaces it, and the earlier ones are kept. */
export class ReferenceImages {
  readonly changed = new Emitter();
  readonly #parts: Resolved<typeof needs>;
  readonly #folder: string;
  readonly #shelf: ReferenceShelf;
  readonly #saves = new Serial();

  constructor(parts: Resolved<typeof needs>) {
    this.#parts = parts;
    this.#folder = join(parts.environment.dataFolder, 'references');
    this.#shelf = new ReferenceShelf(this.#folder);
  }

  inUse(deviceId: string): Promise<Reference | undefined> {
    return this.#saves.run(() => this.#shelf.inUse(deviceId));
  }

  list(deviceId: string): Promise<Reference[]> {
    return this.#saves.run(() => this.#shelf.list(deviceId));
  }

  /** As a PNG. With no number, the one in use. */
  async image(deviceId: string, number?: number): Promise<Buffer<ArrayBuffer>> {
    const reference = await this.#find(deviceId, number);
    return this.#shelf.image(deviceId, reference.number);
  }

  thumbnail(deviceId: string): Promise<Buffer | null> {
    return this.#saves.run(() => readFile(this.#thumbnailOf(deviceId)).catch(() => null));
  }

  /** Makes the newest frame the reference. False if there is none. */
  take(deviceId: string, revision: number): Promise<boolean> {
    return this.#withNewest(deviceId, (frame) => this.#save(deviceId, revision, frame));
  }

  /** Makes an earlier reference the one in use, from this revision on. */
  async useAgain(deviceId: string, number: number, revision: number): Promise<void> {
    const { taken, figures } = await this.#find(deviceId, number);
    const png = await this.#shelf.image(deviceId, number);
    await this.#saves.run(() => this.#shelf.add(deviceId, { taken, revision, figures }, png));
    this.changed.emit();
  }

  /** A commit gives a camera its first reference, so that it is watched. It replaces none. */
  followCommits(): () => Promise<void> {
    const { recipes, notices } = this.#parts;
    const report = (error: unknown): void => {
      const text = phrase(
        'reference.not-saved',
        'The last commit has no reference image: {cause}',
        { cause: phraseOfError(error) },
      );
      notices.raise('references', 'warning', text);
    };
    const stop = recipes.onCommit(({ deviceIds, revision, made }) => {
      notices.clear('references');
      for (const deviceId of deviceIds) {
        this.#withNewest(deviceId, async (frame) => {
          if (!(await made)) return;
          if (await this.#shelf.inUse(deviceId)) return;
          await this.#save(deviceId, revision, frame);
        }).catch(report);
      }
    });
    return () => this.#saves.run(stop);
  }

  /** A recipe that was imported or copied has no commit here, and gets its thumbnail when it runs. */
  fillInThumbnails(): () => Promise<void> {
    const { actors, newest } = this.#parts;
    const fillIn = async (): Promise<void> => {
      for (const { id } of actors.statuses()) {
        const frame = existsSync(this.#thumbnailOf(id)) ? undefined : newest.of(id)?.frame.retain();
        if (frame) await this.#saveThumbnail(id, frame).finally(() => frame.release());
        if (frame) this.changed.emit();
      }
    };
    // A list does as well without a picture.
    const timer = setTimeout(
      () => this.#saves.run(fillIn).catch(() => undefined),
      THUMBNAIL_DELAY_MS,
    );
    const stop = actors.onStatus(() => timer.refresh());
    return () => {
      stop();
      clearTimeout(timer);
      return this.#saves.run(() => undefined);
    };
  }

  async figuresOf(frame: Frame): Promise<ImageFigures> {
    const { image } = frame.retain();
    const pixel = { x: 0, y: 0, width: 1, height: 1 };
    const looking = this.#parts.previews(image, fitView(image, pixel, pixel), {
      as: 'raw',
      probe: { area: null },
    });
    const { mean = 0, focus = 0 } =
      (await looking.finally(() => frame.release())).measures?.area ?? {};
    return { brightness: mean / 2 ** pixelFormats[image.format].bits, focus };
  }

  async #find(deviceId: string, number: number | undefined): Promise<Reference> {
    const all = await this.list(deviceId);
    const found = number === undefined ? all[0] : all.find((one) => one.number === number);
    if (found) return found;
    throw new StationError(
      'not_found',
      phrase(
        'reference.unknown',
        'This camera has no such reference image. Take one under Tune › Compare.',
      ),
    );
  }

  /** Holds the newest frame as of now, and uses it in turn with other saves. False if there is none. */
  async #withNewest(deviceId: string, use: (frame: Frame) => Promise<void>): Promise<boolean> {
    const { actors, newest } = this.#parts;
    const runs = actors.statuses().some(({ id, state }) => id === deviceId && state === 'running');
    const frame = runs ? newest.of(deviceId)?.frame.retain() : undefined;
    if (!frame) return false;
    await this.#saves.run(() => use(frame).finally(() => frame.release()));
    return true;
  }

  async #saveThumbnail(deviceId: string, { image }: Frame): Promise<void> {
    const { payload } = await this.#parts.previews(image, fitView(image, null, THUMBNAIL), {
      as: 'jpeg',
    });
    await writeDurably(this.#thumbnailOf(deviceId), payload);
  }

  async #save(deviceId: string, revision: number, frame: Frame): Promise<void> {
    const { image, capturedAt } = frame;
    const { codecs } = this.#parts;
    const about = {
      taken: new Date(capturedAt).toISOString(),
      revision,
      figures: await this.figuresOf(frame),
    };
    await this.#shelf.add(deviceId, about, await codecs.encodePng(image));
    await this.#saveThumbnail(deviceId, frame);
    this.changed.emit();
  }

  #thumbnailOf(deviceId: string): string {
    return join(this.#folder, `${deviceId}.jpg`);
  }
}

export const References = token<ReferenceImages>('References');

export function addReferences(station: StationBuilder): void {
  station.service(References, { needs, create: (parts) => new ReferenceImages(parts) });
  station.hosted({
    name: 'The reference images',
    needs: { references: References },
    start: ({ references }) => references.followCommits(),
  });
  station.hosted({
    name: 'The thumbnails',
    needs: { references: References },
    start: ({ references }) => references.fillInThumbnails(),
  });
  station.contribute(BackedUpFolder, {
    create: () => ({ name: 'references', kind: 'data' }) as const,
  });
}
