import { inflateSync } from 'node:zlib';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { checkImageSize, type Image, samplesOf } from '../image.ts';
import { damaged, GARBLED, PART_MISSING } from './damage.ts';
import { brightestOf, has16Bits, isStretchedFrom, withWhiteAt } from './depth.ts';
import { checkJpeg } from './jpeg-check.ts';
import { decodePackedTiff } from './tiff-packed.ts';
import { planesOf, TiffTags } from './tiff-tags.ts';
import { decodeWithSharp } from './with-sharp.ts';

const [UNCOMPRESSED, JPEG] = [1, 7];
const DEFLATE = [8, 32_946];
const YCBCR = 6;
/** With a smaller share of its values above its maximum, a file may mean either depth. */
const STRAY_SHARE = 0.01;

export async function decodeTiff(file: Buffer): Promise<Image> {
  const tags = new TiffTags(file);
  checkImageSize(tags.first('ImageWidth'), tags.first('ImageLength'));
  const pieces = piecesOf(file, tags);
  if (tags.first('Compression') === JPEG) {
    const tablesWithoutEnd = Buffer.from(tags.all('JPEGTables').slice(0, -2));
    for (const piece of pieces) await checkJpeg(Buffer.concat([tablesWithoutEnd, piece]));
  }
  if (DEFLATE.includes(tags.first('Compression'))) pieces.forEach(checkDeflated);
  const bits = tags.first('BitsPerSample');
  if (bits > 8 && bits < 16) return decodePackedTiff(tags);
  return atNotedDepth(await decodeWithSharp(file), Math.max(0, ...tags.all('MaxSampleValue')));
}

/** The strips or tiles. Throws if one is missing or short, which libtiff would make up for. */
function piecesOf(file: Buffer, tags: TiffTags): Buffer[] {
  const [width, height] = [tags.first('ImageWidth'), tags.first('ImageLength')];
  const isTiled = tags.first('TileWidth', 0) > 0;
  const columns = isTiled ? tags.first('TileWidth') : width;
  const rows = tags.first(isTiled ? 'TileLength' : 'RowsPerStrip', 0) || height;
  const offsets = [...tags.all('TileOffsets'), ...tags.all('StripOffsets')];
  const sizes = [...tags.all('TileByteCounts'), ...tags.all('StripByteCounts')];
  const { planes, pixelBits } = planesOf(tags);
  const down = Math.ceil(height / rows);
  const count = planes * down * Math.ceil(width / columns);
  if (!(offsets.length >= count)) throw damaged('TIFF', PART_MISSING);
  const hasFullRows =
    tags.first('Compression') === UNCOMPRESSED && tags.first('PhotometricInterpretation') !== YCBCR;

  return offsets.slice(0, count).map((offset, index) => {
    const rowsHere = isTiled ? rows : Math.min(rows, height - rows * (index % down));
    const least = hasFullRows ? rowsHere * Math.ceil((columns * pixelBits) / 8) : 1;
    // Simple writers give no size for an only strip, or a wrong one.
    const runsToEnd = count === planes && (!sizes[index] || (count === 1 && hasFullRows));
    const piece = file.subarray(offset, runsToEnd ? file.length : offset + (sizes[index] ?? 0));
    if (offset === 0 || piece.length < least) throw damaged('TIFF', PART_MISSING);
    return piece;
  });
}

/** libtiff stops once it has enough bytes, and so never comes to the checksum. */
function checkDeflated(piece: Buffer): void {
  try {
    inflateSync(piece);
  } catch {
    throw damaged('TIFF', GARBLED);
  }
}

function atNotedDepth(image: Image, white: number): Image {
  const bits = Math.log2(white + 1);
  // Some programs note the brightest value of this one image, which says nothing of its depth.
  if (!has16Bits(image) || !Number.isInteger(bits) || bits < 8 || bits >= 16) return image;
  const brightest = brightestOf(image);
  if (brightest <= white) return withWhiteAt(image, white);
  const samples = samplesOf(image);
  let above = 0;
  for (const sample of samples) if (sample > white) above++;
  if (above >= STRAY_SHARE * samples.length || isStretchedFrom(image, bits)) return image;
  throw new StationError(
    'invalid_input',
    phrase(
      'image.depth-in-doubt',
      'The TIFF says that its values end at {white}, but a few go up to {brightest}. Save it with the right MaxSampleValue, or with none.',
      { white, brightest },
    ),
  );
}
