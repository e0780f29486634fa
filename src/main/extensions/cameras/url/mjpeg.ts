import { phrase, StationError } from '../../../sdk.ts';

export const MAX_IMAGE_BYTES = 64 * 2 ** 20;

export function imageTooLarge(): StationError {
  return new StationError(
    'too_large',
    phrase('url-camera.too-large', 'An image is larger than {size} MiB.', {
      size: MAX_IMAGE_BYTES / 2 ** 20,
    }),
  );
}

const START_OF_IMAGE = 0xd8;
const END_OF_IMAGE = 0xd9;
const IMAGE_START = Buffer.from([0xff, START_OF_IMAGE, 0xff]);

/** A stuffed zero, padding, a restart marker, or the reserved codes that only damage produces. */
function hasNoLength(marker: number): boolean {
  return marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd7);
}

/** Baseline, extended and progressive. */
const FRAME_HEADERS = [0xc0, 0xc1, 0xc2];

/** Such as `640x480`. Empty if the JPEG does not say. */
export function sizeOfJpeg(jpeg: Uint8Array): string {
  const bytes = Buffer.from(jpeg.buffer, jpeg.byteOffset, jpeg.length);
  for (let at = bytes.indexOf(0xff, 2); at >= 0 && at + 9 <= bytes.length; ) {
    const marker = bytes.readUInt8(at + 1);
    if (FRAME_HEADERS.includes(marker)) {
      return `${bytes.readUInt16BE(at + 7)}x${bytes.readUInt16BE(at + 5)}`;
    }
    at = bytes.indexOf(0xff, hasNoLength(marker) ? at + 1 : at + 2 + bytes.readUInt16BE(at + 2));
  }
  return '';
}

/**
 * Cuts an MJPEG stream into its images by their own structure. Cameras get boundaries, line ends
 * and Content-Length wrong in every possible way, so none of those is read; and an image is out as
 * soon as its last byte is in. Segments are stepped over, so an EXIF thumbnail ends nothing.
 */
export class JpegSplitter {
  /** Images that broke off, seen when the next one began. */
  broken = 0;
  #bytes = Buffer.alloc(1 << 16);
  #length = 0;
  /** Where the image under way is read next, if one is. It begins at 0. */
  #cursor: number | undefined;

  /** Returns the images that this chunk completes. */
  push(chunk: Uint8Array): Uint8Array[] {
    this.#append(chunk);
    const images: Uint8Array[] = [];
    for (let image = this.#next(); image; image = this.#next()) images.push(image);
    if (this.#length > MAX_IMAGE_BYTES) throw imageTooLarge();
    return images;
  }

  #next(): Uint8Array | undefined {
    for (;;) {
      const held = this.#bytes.subarray(0, this.#length);
      if (this.#cursor === undefined) {
        const start = held.indexOf(IMAGE_START);
        // The last bytes may be the first of a start.
        this.#drop(start < 0 ? Math.max(0, held.length - 2) : start);
        if (start < 0) return undefined;
        this.#cursor = 2;
        continue;
      }

      const at = this.#nextMarker(held, this.#cursor);
      if (at === undefined) return undefined;
      this.#cursor = undefined;
      if (held[at + 1] === END_OF_IMAGE) {
        const image = new Uint8Array(held.subarray(0, at + 2));
        this.#drop(at + 2);
        return image;
      }
      this.broken++;
      this.#drop(at);
    }
  }

  /** The place of the next start or end of an image. Without one, it notes where to go on. */
  #nextMarker(held: Buffer, from: number): number | undefined {
    let cursor = from;
    for (let at = held.indexOf(0xff, cursor); at >= 0; at = held.indexOf(0xff, cursor)) {
      const marker = held[at + 1];
      if (marker === START_OF_IMAGE || marker === END_OF_IMAGE) return at;
      if (marker !== undefined && hasNoLength(marker)) cursor = at + 1;
      else if (at + 4 <= held.length) cursor = at + 2 + held.readUInt16BE(at + 2);
      else {
        this.#cursor = at;
        return undefined;
      }
    }
    this.#cursor = Math.max(cursor, held.length);
    return undefined;
  }

  #append(chunk: Uint8Array): void {
    const needed = this.#length + chunk.length;
    if (needed > this.#bytes.length) {
      this.#bytes = Buffer.concat([this.#bytes.subarray(0, this.#length)], 2 * needed);
    }
    this.#bytes.set(chunk, this.#length);
    this.#length = needed;
  }

  #drop(count: number): void {
    this.#bytes.copyWithin(0, count, this.#length);
    this.#length -= count;
  }
}
