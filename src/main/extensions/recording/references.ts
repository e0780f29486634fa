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

/** What each camera saw when its recipe was last committed. */
export class ReferenceImages {
  readonly changed = new Emitter();
  readonly #parts: Resolved<typeof needs>;
  readonly #saves = new Serial();

  constructor(parts: Resolved<typeof needs>) {
    this.#parts = parts;
  }

  /** `ending` is `png`, `jpg` for the thumbnail, or `json` for the time and revision. */
  read(deviceId: string, ending: string): Promise<Buffer<ArrayBuffer> | null> {
    return this.#saves.run(() => readFile(this.#pathOf(deviceId, ending)).catch(() => null));
  }

  /** Takes the newest frame now, and saves it if `wanted` comes true. False if there is none. */
  async take(
    deviceId: string,
    revision: number,
    wanted: Promise<boolean> | true,
  ): Promise<boolean> {
    const { actors, newest } = this.#parts;
    const runs = actors.statuses().some(({ id, state }) => id === deviceId && state === 'running');
    const frame = runs ? newest.of(deviceId)?.frame.retain() : undefined;
    if (!frame) return false;
    await this.#saves.run(async () => {
      try {
        if (await wanted) await this.#save(deviceId, revision, frame);
      } finally {
        frame.release();
      }
    });
    return true;
  }

  followCommits(): () => Promise<void> {
    const { recipes, notices } = this.#parts;
    const stop = recipes.onCommit(({ deviceIds, revision, made }) => {
      notices.clear('references');
      for (const deviceId of deviceIds) {
        this.take(deviceId, revision, made).catch((error: unknown) => {
          const text = phrase(
            'reference.not-saved',
            'The last commit has no reference image: {cause}',
            { cause: phraseOfError(error) },
          );
          notices.raise('references', 'warning', text);
        });
      }
    });
    return () => this.#saves.run(stop);
  }

  /** A recipe that was imported or copied has no commit here, and gets its thumbnail when it runs. */
  fillInThumbnails(): () => Promise<void> {
    const { actors, newest } = this.#parts;
    const fillIn = async (): Promise<void> => {
      for (const { id } of actors.statuses()) {
        const frame = existsSync(this.#pathOf(id, 'jpg'))
          ? undefined
          : newest.of(id)?.frame.retain();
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

  async #saveThumbnail(deviceId: string, { image }: Frame): Promise<void> {
    const { payload } = await this.#parts.previews(image, fitView(image, null, THUMBNAIL), {
      as: 'jpeg',
    });
    await writeDurably(this.#pathOf(deviceId, 'jpg'), payload);
  }

  async #save(deviceId: string, revision: number, frame: Frame): Promise<void> {
    const { image, capturedAt } = frame;
    const { codecs } = this.#parts;
    const about = {
      taken: new Date(capturedAt).toISOString(),
      revision,
      figures: await this.figuresOf(frame),
    };
    await writeDurably(this.#pathOf(deviceId, 'png'), await codecs.encodePng(image));
    await this.#saveThumbnail(deviceId, frame);
    await writeDurably(this.#pathOf(deviceId, 'json'), JSON.stringify(about));
    this.changed.emit();
  }

  #pathOf(deviceId: string, ending: string): string {
    return join(this.#parts.environment.dataFolder, 'references', `${deviceId}.${ending}`);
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
  station.implement('references.thumbnail', {
    needs: { references: References, recipes: Recipes },
    async handle({ references, recipes, input }) {
      for (const { device } of recipes.devices(input.id)) {
        const jpeg = await references.read(device.id, 'jpg');
        if (jpeg) return { jpeg: jpeg.toString('base64') };
      }
      return null;
    },
    watch: ({ references }, changed) => references.changed.on(changed),
  });
  station.implement('references.get', {
    needs: { references: References },
    handle: async ({ references, input }) =>
      JSON.parse(String(await references.read(input.deviceId, 'json'))),
    watch: ({ references }, changed) => references.changed.on(changed),
  });
  station.implement('references.image', {
    needs: { references: References },
    async handle({ references, input }) {
      const png = await references.read(input.deviceId, 'png');
      if (png) return png;
      throw new StationError(
        'not_found',
        phrase('reference.none', 'This camera has no reference image. A commit saves one.'),
      );
    },
  });
  station.implement('references.take', {
    needs: { references: References, recipes: Recipes },
    async handle({ references, recipes, input, audit }) {
      const { recipe, device } = recipes.device(input.deviceId);
      audit({ target: `${recipe.title}: ${device.name}` });
      if (recipe.hasDraft) {
        throw new StationError(
          'draft_open',
          phrase('reference.draft-open', 'Commit the draft, which saves a reference image too.'),
        );
      }
      if (await references.take(device.id, recipe.revision, true)) return;
      throw new StationError(
        'unavailable',
        phrase('reference.no-live-image', '{name} has no live image.', { name: device.name }),
      );
    },
  });
}
