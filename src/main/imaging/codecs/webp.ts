import type { Image } from '../image.ts';
import { damaged, PART_MISSING } from './damage.ts';
import { decodeWithSharp } from './with-sharp.ts';

const FIRST_CHUNK = 12;
/** A chunk's name and size. */
const CHUNK_HEAD = 8;
const ZEROS = Buffer.alloc(64);

/**
 * Zeros are valid codes in a WebP, so a file whose end was never written still decodes. An encoder
 * writes no more than the image needs, so zeros that it can do without are no part of it.
 */
export async function decodeWebp(file: Buffer): Promise<Image> {
  const shortened = withFewerZeros(file);
  const hasSpareZeros = shortened && (await decodeWithSharp(shortened).catch(() => undefined));
  if (hasSpareZeros) throw damaged('WebP', PART_MISSING);
  return decodeWithSharp(file);
}

/** The file up to some bytes before the end of its image's data, if that ends in zeros. */
function withFewerZeros(file: Buffer): Buffer | undefined {
  for (let at = FIRST_CHUNK; at + CHUNK_HEAD <= file.length; ) {
    const size = file.readUInt32LE(at + 4);
    const paddedSize = size + (size % 2);
    const data = file.subarray(at + CHUNK_HEAD, at + CHUNK_HEAD + size);
    const isImage = ['VP8 ', 'VP8L'].includes(file.toString('latin1', at, at + 4));
    if (isImage && data.length === size && data.subarray(-ZEROS.length).equals(ZEROS)) {
      const kept = paddedSize - ZEROS.length / 2;
      const copy = Buffer.from(file.subarray(0, at + CHUNK_HEAD + kept));
      copy.writeUInt32LE(copy.length - CHUNK_HEAD, 4);
      copy.writeUInt32LE(kept, at + 4);
      return copy;
    }
    at += CHUNK_HEAD + paddedSize;
  }
  return undefined;
}
