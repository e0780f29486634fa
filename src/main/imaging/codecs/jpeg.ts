import type { Image } from '../image.ts';
import { damaged, PART_MISSING } from './damage.ts';
import { checkJpeg } from './jpeg-check.ts';
import { decodeWithSharp } from './with-sharp.ts';

/** An arithmetic encoder leaves out the zeros at the end of its data, and the decoder supplies them. */
const OMITTED_ZEROS = Buffer.alloc(32);
const NOISE = Buffer.alloc(64, 0xa5);

export async function decodeJpeg(file: Buffer): Promise<Image> {
  const { uncountedEnd } = await checkJpeg(file);
  const image = await decodeWithSharp(file);
  if (uncountedEnd === undefined) return image;
  // If bytes after the data change the image, the decoder had run out and was making it up.
  const probed = await decodeWithSharp(withNoiseAfter(file, uncountedEnd));
  if (Buffer.compare(image.data, probed.data) !== 0) throw damaged('JPEG', PART_MISSING);
  return image;
}

function withNoiseAfter(file: Buffer, end: number): Buffer {
  const last = file.subarray(0, end).findLastIndex((byte) => byte !== 0);
  return Buffer.concat([file.subarray(0, last + 1), OMITTED_ZEROS, NOISE, file.subarray(end)]);
}
