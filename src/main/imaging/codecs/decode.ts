import { readFile } from 'node:fs/promises';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Image } from '../image.ts';
import { decodeBmp } from './bmp.ts';
import { decodeJpeg } from './jpeg.ts';
import { atNotedDepth } from './png-depth.ts';
import { decodePnm } from './pnm.ts';
import { decodeTiff } from './tiff.ts';
import { decodeWebp } from './webp.ts';
import { decodeWithSharp } from './with-sharp.ts';

interface Reader {
  kind: string;
  /** Of the file's first bytes, in hexadecimal. */
  signature: RegExp;
  read(file: Buffer): Image | Promise<Image>;
}

/** Checked here, so that the many other formats that libvips can load never reach it. */
const READERS: Reader[] = [
  { kind: 'PNG', signature: /^89504e47/, read: decodePng },
  { kind: 'JPEG', signature: /^ffd8/, read: decodeJpeg },
  { kind: 'TIFF', signature: /^(49492[ab]00|4d4d002[ab])/, read: decodeTiff },
  { kind: 'WebP', signature: /^52494646.{8}57454250/, read: decodeWebp },
  { kind: 'BMP', signature: /^424d/, read: decodeBmp },
  {
    kind: 'PGM',
    signature: /^(efbbbf)?503[25](0[9ad]|2[03])/,
    read: (file) => decodePnm(file, 'PGM'),
  },
  {
    kind: 'PPM',
    signature: /^(efbbbf)?503[36](0[9ad]|2[03])/,
    read: (file) => decodePnm(file, 'PPM'),
  },
];

async function decodePng(file: Buffer): Promise<Image> {
  return atNotedDepth(await decodeWithSharp(file), file);
}

export async function decode(source: string | Uint8Array): Promise<Image> {
  const bytes =
    typeof source === 'string'
      ? await readFile(source)
      : Buffer.from(source.buffer, source.byteOffset, source.length);
  if (bytes.length === 0)
    throw new StationError('invalid_input', phrase('image.empty', 'The file is empty.'));
  const start = bytes.toString('hex', 0, 12);
  const reader = READERS.find(({ signature }) => signature.test(start));
  if (!reader) {
    throw new StationError(
      'invalid_input',
      phrase('image.unknown-kind', 'It is not a PNG, JPEG, TIFF, WebP, BMP, PGM or PPM image.'),
    );
  }
  try {
    return await reader.read(bytes);
  } catch (error) {
    if (error instanceof StationError) throw error;
    const [detail = ''] = reasonOf(error).split('\n');
    throw new StationError(
      'invalid_input',
      phrase(
        'image.damaged',
        'The {kind} image is damaged or of a rare kind ({detail}). Save it again, with 8 or 16 bits.',
        { kind: reader.kind, detail: detail.trim() },
      ),
    );
  }
}
