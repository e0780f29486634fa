import { createReadStream, existsSync } from 'node:fs';
import { expectRoom } from '../../core/files/disk.ts';
import type { Job } from '../../core/jobs.ts';
import { openZip, type ZipEntry } from '../../core/zip/reader.ts';
import { hashOf } from '../file-contents.ts';
import type { KnownBatch, KnownKeeper } from '../known-images.ts';
import type { Bundle, IncomingKnown, Upload } from './bundle.ts';
import type { ImportPlan } from './import-plan.ts';

/** Null if the recipe is skipped. A plan keeps the order of recipes and devices, but not their ids. */
function deviceFor({ recipes }: ImportPlan, image: IncomingKnown): string | null {
  const recipe = recipes[image.recipeAt];
  return recipe?.outcome === 'skipped' ? null : (recipe?.devices[image.deviceAt]?.id ?? null);
}

/** The known images that an import brings. One that the device has already keeps its label here. */
export class KnownImport implements AsyncDisposable {
  readonly #keeper: KnownKeeper | undefined;
  readonly #batch: KnownBatch | undefined;
  readonly #written = new Map<string, IncomingKnown>();

  constructor(keeper: KnownKeeper | undefined) {
    this.#keeper = keeper;
    this.#batch = keeper?.batch();
  }

  async unpack(upload: Upload, { known }: Bundle, plan: ImportPlan, job: Job): Promise<void> {
    if (!this.#batch || known.length === 0) return;
    await using zip = await openZip(upload.path, upload.name);
    const wanted: [IncomingKnown, ZipEntry][] = [];
    for (const [deviceId, images] of Map.groupBy(known, (image) => deviceFor(plan, image))) {
      if (deviceId === null) continue;
      const ours = await this.#hashesOf(deviceId, job);
      for (const image of images.filter(({ hash }) => !ours.has(hash)))
        wanted.push([image, zip.entries.get(image.entry) as ZipEntry]);
    }
    const bytes = wanted.reduce((sum, [, { size }]) => sum + size, 0);
    await expectRoom(upload.path, bytes);
    job.expect(bytes);
    for (const [image, entry] of wanted) {
      job.signal.throwIfAborted();
      this.#written.set(await this.#batch.write(entry.read()), image);
      job.advance(entry.size);
    }
  }

  /** Within the import's transaction. Returns the keys of those that its undo is to forget. */
  keep(plan: ImportPlan): string[] {
    const ofReplaced: string[] = [];
    for (const [key, image] of this.#written) {
      const deviceId = deviceFor(plan, image);
      if (deviceId === null) continue;
      this.#batch?.keep(key, deviceId, image);
      // An added recipe is deleted by the undo, and can be brought back with its images.
      if (plan.recipes[image.recipeAt]?.outcome === 'replaced') ofReplaced.push(key);
    }
    return ofReplaced;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#batch?.[Symbol.asyncDispose]();
  }

  async #hashesOf(deviceId: string, job: Job): Promise<Set<string>> {
    const hashes = new Set<string>();
    for (const { file } of this.#keeper?.filesOf(deviceId) ?? []) {
      job.signal.throwIfAborted();
      if (existsSync(file)) hashes.add(await hashOf(createReadStream(file)));
    }
    return hashes;
  }
}
