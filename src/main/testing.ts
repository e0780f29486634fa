/** `sightline/testing`: a real station within the test's own process. It needs Node 24. */

import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Actors } from './core/actors/actors.ts';
import { CameraFrames } from './imaging/camera/messages.ts';
import type { Image } from './imaging/image.ts';
import { type RunningStation, type StationPlan, startStation } from './library.ts';

export interface TestStation extends RunningStation, AsyncDisposable {
  readonly actors: Actors;
  /** A copy of the next image of any camera. Rejects if none comes in time. */
  nextImage(timeoutMs?: number): Promise<Image>;
}

/** It leaves nothing behind: what a station must have on a disk goes into a folder that `stop` deletes. */
export async function startTestStation(
  plan: Omit<StationPlan, 'dataFolder'>,
): Promise<TestStation> {
  const dataFolder = await mkdtemp(join(tmpdir(), 'sightline-'));
  const clear = (): Promise<void> => rm(dataFolder, { recursive: true, force: true });
  const settings = { web: { port: 0 }, backup: { interval_hours: 0 }, ...plan.settings };
  const station = await startStation({ ...plan, dataFolder, settings }).catch(
    async (error: unknown) => {
      await clear();
      throw error;
    },
  );
  const actors = await station.services.get(Actors);
  const stop = (): Promise<void> => station.stop().finally(clear);
  const nextImage = (timeoutMs = 10_000): Promise<Image> => {
    const { promise, resolve, reject } = Promise.withResolvers<Image>();
    const timer = setTimeout(
      reject,
      timeoutMs,
      new Error(`No camera gave an image within ${timeoutMs} ms.`),
    );
    const unsubscribe = actors.subscribe(CameraFrames, ({ image }) =>
      resolve({ ...image, data: image.data.slice() }),
    );
    return promise.finally(() => {
      clearTimeout(timer);
      unsubscribe();
    });
  };
  return { ...station, actors, nextImage, stop, [Symbol.asyncDispose]: stop };
}
