import { token } from '../../core/services/token.ts';
import type { Workers } from '../../core/workers/workers.ts';
import type { Image } from '../image.ts';
import type { CodecJobs } from './codecs.worker.ts';
import entry from './codecs.worker.ts?modulePath';

/** Reads and writes image files in helper processes, where a bad file can do the station no harm. */
export interface Codecs {
  /**
   * Reads PNG, JPEG, TIFF, WebP, BMP, PGM or PPM, told apart by content, from a path or from bytes. The image
   * comes upright, grey or RGB, at the file's depth, with white behind whatever was transparent.
   */
  decode(source: string | Uint8Array, signal?: AbortSignal): Promise<Image>;
  /** Lossless, at the image's full depth. */
  encodePng(image: Image): Promise<Uint8Array>;
  /** `quality` runs from 1 to 100. */
  encodeJpeg(image: Image, quality?: number): Promise<Uint8Array>;
}

export const Codecs = token<Codecs>('Codecs');

/** For stored images that an engineer sets up or tries on. A camera's file and a part's image never wait for these. */
export const SetupCodecs = token<Codecs>('SetupCodecs');

export function createCodecs(workers: Workers): Codecs {
  // Apart, so that a large file never holds up a remote live view.
  const files = workers.helpers<CodecJobs>(entry, {
    name: 'The image file helper',
    size: 2,
    deadlineMs: 120_000,
  });
  const live = workers.helpers<CodecJobs>(entry, { name: 'The JPEG helper', capacity: 256 });
  return {
    decode: (source, signal) => files.run('decode', source, { signal }),
    encodePng: (image) => files.run('png', image),
    encodeJpeg: (image, quality = 85) => live.run('jpeg', { image, quality }),
  };
}
