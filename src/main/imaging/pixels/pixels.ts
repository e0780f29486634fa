import { availableParallelism } from 'node:os';
import type { Region } from '../../../shared/frames.ts';
import type { Token } from '../../core/services/token.ts';
import type { Workers } from '../../core/workers/workers.ts';
import type { Frame, FramePool } from '../frame.ts';
import { byteLengthOf, type Image } from '../image.ts';
import { Pixels as SdkPixels } from './contract.ts';
import { isPlain, shapeOf } from './decode.ts';
import type { PixelJobs } from './pixels.worker.ts';
import entry from './pixels.worker.ts?modulePath';

/** The SDK's service, with the member that only the station needs. */
export interface Pixels extends SdkPixels {
  /** How bright the brightest parts are, from 0 to 1. A few glints do not count. */
  highlights(image: Image, area: Region | null): Promise<number>;
}

export const Pixels = SdkPixels as Token<Pixels>;

export function createPixels(workers: Workers, frames: FramePool): Pixels {
  const size = Math.min(4, availableParallelism());
  const threads = workers.threads<PixelJobs>(entry, { name: 'The pixel decoder', size });
  return {
    highlights: (image, area) => threads.run('highlights', { image, area }),
    async decode(raw, given = {}) {
      const shape = shapeOf(raw);
      const origin = { ...given, cameraFormat: raw.format };
      if (isPlain(raw)) {
        return frames.copy({ ...shape, data: raw.data.subarray(0, byteLengthOf(shape)) }, origin);
      }
      const { data } = raw;
      const shared = frames.copy({ width: data.length, height: 1, format: 'Mono8', data });
      let frame: Frame | undefined;
      try {
        frame = frames.take(shape, origin);
        await threads.run('decode', {
          raw: { ...raw, data: shared.image.data },
          target: frame.image,
        });
        return frame.retain();
      } finally {
        frame?.release();
        shared.release();
      }
    },
  };
}
