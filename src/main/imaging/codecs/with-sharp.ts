import sharp from 'sharp';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { checkImageSize, type Image, type PixelFormat, pixelFormats } from '../image.ts';

export function colourSpaceOf(format: PixelFormat): string {
  const { channels, bits } = pixelFormats[format];
  if (channels === 1) return bits === 8 ? 'b-w' : 'grey16';
  return bits === 8 ? 'srgb' : 'rgb16';
}

export async function decodeWithSharp(bytes: Buffer): Promise<Image> {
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
