import sharp from 'sharp';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Image } from '../image.ts';
import { whiteOf, withWhiteAt } from './depth.ts';
import { planesOf, type TiffTags } from './tiff-tags.ts';

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB] = [0, 1, 2];
/** None, LZW, Deflate under both its numbers, and PackBits. They know nothing of samples. */
const BYTE_COMPRESSIONS = [1, 5, 8, 32_946, 32_773];

/**
 * Reads samples of 9 to 15 bits, which libvips refuses. It is given the file as one of 8 bits, with
 * a pixel for each byte, and so undoes the strips, tiles and compression.
 */
export async function decodePackedTiff(tags: TiffTags): Promise<Image> {
  const bits = tags.first('BitsPerSample');
  const channels = tags.first('SamplesPerPixel');
  const colours = tags.first('PhotometricInterpretation', BLACK_IS_ZERO);
  const isUsual =
    (channels === 1 ? colours <= BLACK_IS_ZERO : channels === 3 && colours === RGB) &&
    tags.all('BitsPerSample').every((each) => each === bits) &&
    BYTE_COMPRESSIONS.includes(tags.first('Compression')) &&
    tags.first('Predictor') === 1 &&
    tags.first('SampleFormat') === 1;
  if (!isUsual) {
    const text = phrase(
      'image.rare-tiff',
      'It is a rare kind of TIFF with {bits} bits. Save it with 16 bits.',
      { bits },
    );
    throw new StationError('invalid_input', text);
  }

  const { planes, pixelBits } = planesOf(tags);
  const [width, height] = [tags.first('ImageWidth'), tags.first('ImageLength')];
  const rowBytes = Math.ceil((width * pixelBits) / 8);
  const asBytes = tags.fileWith({
    ImageWidth: rowBytes,
    TileWidth: (tags.first('TileWidth') * pixelBits) / 8,
    BitsPerSample: 8,
    SamplesPerPixel: planes,
    PhotometricInterpretation: planes === 1 ? BLACK_IS_ZERO : RGB,
    Orientation: 1,
    SampleFormat: 1,
    MinSampleValue: 0,
    MaxSampleValue: 255,
  });
  const bytes = await sharp(asBytes, { limitInputPixels: false, failOn: 'error', ignoreIcc: true })
    .toColourspace(planes === 1 ? 'b-w' : 'srgb')
    .raw()
    .toBuffer();

  const white = whiteOf(bits);
  const inversion = colours === WHITE_IS_ZERO ? white : 0;
  const upright = uprightOf(width, height, tags.first('Orientation'));
  const samples = new Uint16Array(width * height * channels);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const to = channels * (upright.origin + x * upright.stepX + y * upright.stepY);
      for (let channel = 0; channel < channels; channel++) {
        // The high bit comes first, whatever the file's byte order.
        const bit = x * pixelBits + (planes === 1 ? channel * bits : 0);
        const at = (y * rowBytes + (bit >> 3)) * planes + (channel % planes);
        const three =
          ((bytes[at] ?? 0) << 16) |
          ((bytes[at + planes] ?? 0) << 8) |
          (bytes[at + 2 * planes] ?? 0);
        samples[to + channel] = ((three >> (24 - bits - (bit & 7))) & white) ^ inversion;
      }
    }
  }
  const format = channels === 1 ? 'Mono16' : 'RGB16';
  return withWhiteAt({ ...upright.size, format, data: new Uint8Array(samples.buffer) }, white);
}

/** Where the first stored pixel goes in the upright image, and the steps to its neighbours. */
interface Upright {
  size: { width: number; height: number };
  origin: number;
  stepX: number;
  stepY: number;
}

function uprightOf(width: number, height: number, orientation: number): Upright {
  const isTransposed = [5, 6, 7, 8].includes(orientation);
  const reversesX = [2, 3, 7, 8].includes(orientation);
  const reversesY = [3, 4, 6, 7].includes(orientation);
  const [stepX, stepY] = isTransposed ? [height, 1] : [1, width];
  return {
    size: isTransposed ? { width: height, height: width } : { width, height },
    origin: (reversesX ? (width - 1) * stepX : 0) + (reversesY ? (height - 1) * stepY : 0),
    stepX: reversesX ? -stepX : stepX,
    stepY: reversesY ? -stepY : stepY,
  };
}
