import { crc32 } from 'node:zlib';
import { type Image, type PixelFormat, pixelFormats, samplesOf } from '../image.ts';
import { brightestOf, has16Bits, isStretchedFrom, whiteOf, withWhiteAt } from './depth.ts';

// PNG has no samples of 10 to 14 bits. Its way for them is to stretch them to 16, so that any
// viewer shows them right, and to note their true depth in an sBIT chunk.

/** The signature and the IHDR chunk. */
const HEAD_BYTES = 33;

/** The image at 8 or 16 bits. */
export function stretched(image: Image): Image {
  const { bits, channels } = pixelFormats[image.format];
  if (bits === 8 || bits === 16) return image;
  const samples = Uint16Array.from(samplesOf(image));
  for (let at = 0; at < samples.length; at++) {
    const value = samples[at] as number;
    samples[at] = (value << (16 - bits)) | (value >> (2 * bits - 16));
  }
  const format = channels === 1 ? 'Mono16' : 'RGB16';
  return { ...image, format, data: new Uint8Array(samples.buffer) };
}

export function withDepthNoted(png: Buffer, format: PixelFormat): Buffer {
  const { bits, channels } = pixelFormats[format];
  if (bits === 8 || bits === 16) return png;
  const chunk = Buffer.alloc(12 + channels, bits);
  chunk.writeUInt32BE(channels);
  chunk.write('sBIT', 4);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), 8 + channels);
  return Buffer.concat([png.subarray(0, HEAD_BYTES), chunk, png.subarray(HEAD_BYTES)]);
}

/** Takes an image that was decoded from `png` back to the depth that the file notes. */
export function atNotedDepth(image: Image, png: Buffer): Image {
  const bits = notedDepth(png);
  if (!has16Bits(image) || bits < 8 || bits >= 16) return image;
  // Some programs note the depth, and leave the values in the low bits.
  if (brightestOf(image) <= whiteOf(bits) && !isStretchedFrom(image, bits)) {
    return withWhiteAt(image, whiteOf(bits));
  }
  const format = image.format.replace(/16$/, String(bits)) as PixelFormat;
  if (bits === 8 || !(format in pixelFormats)) return image;
  const samples = samplesOf(image);
  for (let at = 0; at < samples.length; at++) samples[at] = (samples[at] as number) >> (16 - bits);
  return { ...image, format };
}

function notedDepth(png: Buffer): number {
  for (let at = HEAD_BYTES; at + 12 <= png.length; at += 12 + png.readUInt32BE(at)) {
    const type = png.toString('latin1', at + 4, at + 8);
    if (type === 'IDAT') break;
    if (type === 'sBIT') {
      return Math.max(...png.subarray(at + 8, at + 8 + Math.min(3, png.readUInt32BE(at))));
    }
  }
  return 0;
}
