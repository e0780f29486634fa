import { decode } from 'bmp-ts';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { checkImageSize, type Image } from '../image.ts';
import { damaged, PART_MISSING } from './damage.ts';

/** Byte positions in the file. */
const DATA_OFFSET = 10;
const HEADER_SIZE = 14;
const WIDTH = 18;
const HEIGHT = 22;
const BITS = 28;
const COMPRESSION = 30;
const DATA_SIZE = 34;
const MASKS = 54;

const RUN_LENGTH_COMPRESSIONS = [1, 2];
const WINDOWS_HEADER_SIZE = 40;
const STANDARD_MASKS: Record<number, number[]> = {
  16: [0x7c00, 0x03e0, 0x001f],
  32: [0xff0000, 0x00ff00, 0x0000ff],
};

/** May change `file`. */
export function decodeBmp(file: Buffer): Image {
  const headerSize = file.readUInt32LE(HEADER_SIZE);
  if (headerSize < WINDOWS_HEADER_SIZE) {
    throw new StationError(
      'invalid_input',
      phrase('image.os2-bmp', 'It is an OS/2 BMP. Save it as a Windows BMP or PNG.'),
    );
  }
  checkImageSize(file.readInt32LE(WIDTH), Math.abs(file.readInt32LE(HEIGHT)));
  // The library would fill in the runs that are missing.
  const hasRuns = RUN_LENGTH_COMPRESSIONS.includes(file.readUInt32LE(COMPRESSION));
  if (hasRuns && file.readUInt32LE(DATA_OFFSET) + file.readUInt32LE(DATA_SIZE) > file.length) {
    throw damaged('BMP', PART_MISSING);
  }
  const bits = file.readUInt16LE(BITS);
  // An uncompressed file's masks mean nothing and are often zero, but the library obeys them.
  if (headerSize > WINDOWS_HEADER_SIZE && file.readUInt32LE(COMPRESSION) === 0) {
    for (const [index, mask] of STANDARD_MASKS[bits]?.entries() ?? []) {
      file.writeUInt32LE(mask, MASKS + 4 * index);
    }
  }

  const decoded = decode(file, { toRGBA: true, maxResolutionInMP: Infinity });
  const { width, height, palette, data: rgba } = decoded;
  // Monochrome cameras save a palette of greys.
  const grey = bits <= 8 && palette.every(({ red, green, blue }) => red === green && red === blue);
  const channels = grey ? 1 : 3;
  // The fourth byte is padding, and zero, in all but a few files.
  const hasAlpha = bits === 32 && file.readUInt32LE(COMPRESSION) !== 0 && usesAlpha(file, rgba);
  const data = new Uint8Array(width * height * channels);
  for (let from = 0, to = 0; to < data.length; from += 4) {
    const opacity = hasAlpha ? (rgba[from + 3] as number) / 255 : 1;
    for (let channel = 0; channel < channels; channel++) {
      data[to++] = 255.5 - (255 - (rgba[from + channel] as number)) * opacity;
    }
  }
  return { width, height, format: grey ? 'Mono8' : 'RGB8', data };
}

function usesAlpha(file: Buffer, rgba: Uint8Array): boolean {
  const declared = file.readUInt32LE(HEADER_SIZE) >= 56 && file.readUInt32LE(MASKS + 12) !== 0;
  return declared && rgba.some((value, at) => at % 4 === 3 && value > 0);
}
