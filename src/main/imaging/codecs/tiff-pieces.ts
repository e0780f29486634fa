import { inflateSync } from 'node:zlib';
import { checkImageSize } from '../image.ts';
import { damaged, GARBLED, PART_MISSING } from './damage.ts';
import { checkJpeg } from './jpeg-check.ts';
import { planesOf, type TiffTags } from './tiff-tags.ts';

const [UNCOMPRESSED, JPEG, PACK_BITS] = [1, 7, 32_773];
const DEFLATE = [8, 32_946];
const YCBCR = 6;
const LOW_BIT_FIRST = 2;
/** A writer may fill up the last strip with rows that the image does not have. */
const SPARE_BYTES = 16 * 2 ** 20;

/** A strip or a tile. */
interface Piece {
  bytes: Buffer;
  /** How many bytes its pixels take without compression. */
  fullSize: number;
}

/** Rejects if a strip or tile is missing or short, which libtiff would make up for. */
export async function checkPieces(file: Buffer, tags: TiffTags): Promise<void> {
  const compression = tags.first('Compression');
  const tablesWithoutEnd = Buffer.from(tags.all('JPEGTables').slice(0, -2));
  const isReversed = tags.first('FillOrder') === LOW_BIT_FIRST;
  const inOrder = (bytes: Buffer): Uint8Array => (isReversed ? bytes.map(reversedBits) : bytes);
  for (const { bytes, fullSize } of piecesOf(file, tags)) {
    const least = hasAllSamples(tags) ? fullSize : 1;
    let size = least;
    if (compression === JPEG) await checkJpeg(Buffer.concat([tablesWithoutEnd, bytes]));
    else if (compression === UNCOMPRESSED) size = bytes.length;
    else if (compression === PACK_BITS) size = unpackedSize(inOrder(bytes));
    else if (DEFLATE.includes(compression)) size = inflatedSize(inOrder(bytes), fullSize);
    if (size < least) throw damaged('TIFF', PART_MISSING);
  }
}

/** In YCbCr, several pixels may share one colour. */
const hasAllSamples = (tags: TiffTags): boolean =>
  tags.first('PhotometricInterpretation') !== YCBCR;

function piecesOf(file: Buffer, tags: TiffTags): Piece[] {
  const [width, height] = [tags.first('ImageWidth'), tags.first('ImageLength')];
  const isTiled = tags.first('TileWidth', 0) > 0;
  const columns = isTiled ? tags.first('TileWidth') : width;
  const rows = tags.first(isTiled ? 'TileLength' : 'RowsPerStrip', 0) || height;
  if (isTiled) checkImageSize(columns, rows);
  const offsets = [...tags.all('TileOffsets'), ...tags.all('StripOffsets')];
  const sizes = [...tags.all('TileByteCounts'), ...tags.all('StripByteCounts')];
  const { planes, pixelBits } = planesOf(tags);
  const down = Math.ceil(height / rows);
  const count = planes * down * Math.ceil(width / columns);
  if (!(offsets.length >= count)) throw damaged('TIFF', PART_MISSING);
  const hasFullRows = tags.first('Compression') === UNCOMPRESSED && hasAllSamples(tags);

  return offsets.slice(0, count).map((offset, index) => {
    const rowsHere = isTiled ? rows : Math.min(rows, height - rows * (index % down));
    // Simple writers give no size for an only strip, or a wrong one.
    const runsToEnd = count === planes && (!sizes[index] || (count === 1 && hasFullRows));
    const bytes = file.subarray(offset, runsToEnd ? file.length : offset + (sizes[index] ?? 0));
    if (offset === 0 || bytes.length === 0) throw damaged('TIFF', PART_MISSING);
    return { bytes, fullSize: rowsHere * Math.ceil((columns * pixelBits) / 8) };
  });
}

function reversedBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed = (reversed << 1) | ((byte >> bit) & 1);
  return reversed;
}

/** libtiff stops once it has enough bytes, and so never comes to the checksum. */
function inflatedSize(bytes: Uint8Array, fullSize: number): number {
  try {
    return inflateSync(bytes, { maxOutputLength: fullSize + SPARE_BYTES }).length;
  } catch {
    throw damaged('TIFF', GARBLED);
  }
}

/** In PackBits, a code below 128 is followed by bytes as they are, and one above by a byte to repeat. */
function unpackedSize(bytes: Uint8Array): number {
  let size = 0;
  for (let at = 0; at < bytes.length - 1; ) {
    const code = bytes[at++] as number;
    if (code < 128) {
      size += Math.min(code + 1, bytes.length - at);
      at += code + 1;
    } else if (code > 128) {
      size += 257 - code;
      at++;
    }
  }
  return size;
}
