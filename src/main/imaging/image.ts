import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';

/** Named as in GenICam's convention. A deep sample takes the low bits of a little-endian u16. */
export const pixelFormats = {
  Mono8: { channels: 1, bits: 8 },
  Mono10: { channels: 1, bits: 10 },
  Mono12: { channels: 1, bits: 12 },
  Mono14: { channels: 1, bits: 14 },
  Mono16: { channels: 1, bits: 16 },
  RGB8: { channels: 3, bits: 8 },
  RGB10: { channels: 3, bits: 10 },
  RGB12: { channels: 3, bits: 12 },
  RGB16: { channels: 3, bits: 16 },
} as const;
export type PixelFormat = keyof typeof pixelFormats;

export interface ImageShape {
  readonly width: number;
  readonly height: number;
  readonly format: PixelFormat;
}

/** Rows from the top, without padding. It is plain data, so it can be sent to a worker. */
export interface Image extends ImageShape {
  readonly data: Uint8Array;
}

const MAX_MEGAPIXELS = 300;

export function checkImageSize(width: number, height: number): void {
  if (width * height <= MAX_MEGAPIXELS * 1e6) return;
  throw new StationError(
    'too_large',
    phrase(
      'image.too-large',
      'The image has {width} x {height} pixels; the limit is {limit} megapixels.',
      { width, height, limit: MAX_MEGAPIXELS },
    ),
  );
}

export function byteLengthOf({ width, height, format }: ImageShape): number {
  const { channels, bits } = pixelFormats[format];
  return width * height * channels * Math.ceil(bits / 8);
}

export type Samples = Uint8Array | Uint16Array;

/** The image's own memory, one element a sample. */
export function samplesOf({ data, format }: Image): Samples {
  if (pixelFormats[format].bits === 8) return data;
  return new Uint16Array(data.buffer, data.byteOffset, data.length / 2);
}
