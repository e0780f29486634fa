import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { checkImageSize, type Image, samplesOf } from '../image.ts';
import { brightestOf, has16Bits, isStretchedFrom, withWhiteAt } from './depth.ts';
import { decodePackedTiff } from './tiff-packed.ts';
import { checkPieces } from './tiff-pieces.ts';
import { TiffTags } from './tiff-tags.ts';
import { decodeWithSharp } from './with-sharp.ts';

/** With a smaller share of its values above its maximum, a file may mean either depth. */
const STRAY_SHARE = 0.01;

export async function decodeTiff(file: Buffer): Promise<Image> {
  const tags = new TiffTags(file);
  checkImageSize(tags.first('ImageWidth'), tags.first('ImageLength'));
  await checkPieces(file, tags);
  const bits = tags.first('BitsPerSample');
  if (bits > 8 && bits < 16) return decodePackedTiff(tags);
  return atNotedDepth(await decodeWithSharp(file), Math.max(0, ...tags.all('MaxSampleValue')));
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
