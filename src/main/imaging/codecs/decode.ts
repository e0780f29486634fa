import { readFile } from 'node:fs/promises';
import sharp from 'sharp';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { checkImageSize, type Image, type PixelFormat, pixelFormats } from '../image.ts';
import { decodeBmp } from './bmp.ts';
import { atNotedDepth } from './png-depth.ts';

export function colourSpaceOf(format: PixelFormat): string {
  const { channels, bits } = pixelFormats[format];
  if (channels === 1) return bits === 8 ? 'b-w' : 'grey16';
  return bits === 8 ? 'srgb' : 'rgb16';
}

/** Checked here, so that the many other formats that libvips can load never reach it. */
const SIGNATURES = {
  PNG: /^89504e47/,
  JPEG: /^ffd8ff/,
  TIFF: /^(49492[ab]00|4d4d002[ab])/,
  WebP: /^52494646.{8}57454250/,
  BMP: /^424d/,
};

export async function decode(source: string | Uint8Array): Promise<Image> {
  const bytes =
    typeof source === 'string'
      ? await readFile(source)
      : Buffer.from(source.buffer, source.byteOffset, source.length);
  if (bytes.length === 0)
    throw new StationError('invalid_input', phrase('image.empty', 'The file is empty.'));
  const start = bytes.toString('hex', 0, 12);
  const [kind] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? [];
  if (!kind) {
    throw new StationError(
      'invalid_input',
      phrase('image.unknown-kind', 'It is not a PNG, JPEG, TIFF, WebP or BMP image.'),
    );
  }
  try {
    const image = kind === 'BMP' ? decodeBmp(bytes) : await decodeWithSharp(bytes);
    return kind === 'PNG' ? atNotedDepth(image, bytes) : image;
  } catch (error) {
    if (error instanceof StationError) throw error;
    const [detail = ''] = reasonOf(error).split('\n');
    throw new StationError(
      'invalid_input',
      phrase(
        'image.damaged',
        'The {kind} image is damaged or of a rare kind ({detail}). Save it again, with 8 or 16 bits.',
        { kind, detail: detail.trim() },
      ),
    );
  }
}

async function decodeWithSharp(bytes: Buffer): Promise<Image> {
  const options = { limitInputPixels: false, failOn: 'error' } as const;
  const { width, height, space, depth, channels, hasAlpha } = await sharp(
    bytes,
    options,
  ).metadata();
  checkImageSize(width, height);
  if (depth !== 'uchar' && depth !== 'ushort') {
    const text = phrase(
      'image.sample-type',
      'The image has samples of type {type}. Save it with 8 or 16 bits, unsigned.',
      { type: depth },
    );
    throw new StationError('invalid_input', text);
  }

  const format = `${channels <= 2 ? 'Mono' : 'RGB'}${depth === 'ushort' ? 16 : 8}` as const;
  // A colour profile would change the values that were measured. Only CMYK has no meaning without.
  const { data, info } = await sharp(bytes, { ...options, ignoreIcc: space !== 'cmyk' })
    .autoOrient()
    .flatten(hasAlpha && { background: 'white' })
    .toColourspace(colourSpaceOf(format))
    .raw({ depth })
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, format, data };
}
