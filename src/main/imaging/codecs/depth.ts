import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { type Image, type PixelFormat, pixelFormats, samplesOf } from '../image.ts';

const SENSOR_DEPTHS = [10, 12, 14, 16];

export const whiteOf = (bits: number): number => 2 ** bits - 1;

export const has16Bits = ({ format }: Image): boolean => pixelFormats[format].bits === 16;

export function brightestOf(image: Image): number {
  const samples = samplesOf(image);
  let brightest = 0;
  for (let at = 0; at < samples.length; at++)
    brightest = Math.max(brightest, samples[at] as number);
  return brightest;
}

/**
 * The least format that holds `white`, or else the deepest below 16 bits. A format of 16 bits
 * would say that the depth is still unknown, and a stored copy would be brightened once more.
 */
function formatFor(channels: number, white: number): PixelFormat {
  const colour = channels === 1 ? 'Mono' : 'RGB';
  if (white > whiteOf(15)) return `${colour}16`;
  const depths = [8, 10, 12, 14].filter((bits) => `${colour}${bits}` in pixelFormats);
  const bits = depths.find((each) => white <= whiteOf(each)) ?? Math.max(...depths);
  return `${colour}${bits}` as PixelFormat;
}

/** For 16-bit samples that go up to `white`. They are scaled only where no format has that range. */
export function withWhiteAt(image: Image, white: number): Image {
  const format = formatFor(pixelFormats[image.format].channels, white);
  const { bits } = pixelFormats[format];
  if (bits > 8 && white === whiteOf(bits)) return { ...image, format };
  const samples = samplesOf(image);
  const scaled = new (bits === 8 ? Uint8Array : Uint16Array)(samples.length);
  const factor = whiteOf(bits) / white;
  for (let at = 0; at < samples.length; at++) {
    scaled[at] = Math.round((samples[at] as number) * factor);
  }
  return { ...image, format, data: new Uint8Array(scaled.buffer) };
}

/** Whether 16-bit samples are values of `bits` that were shifted, repeated or scaled to fill them. */
export function isStretchedFrom(image: Image, bits: number): boolean {
  const spare = 16 - bits;
  const factor = whiteOf(16) / whiteOf(bits);
  const ways = [
    (value: number): number => value << spare,
    (value: number): number => (value << spare) | (value >> (bits - spare)),
    (value: number): number => Math.round(value * factor),
  ];
  return ways.some((way) => samplesOf(image).every((sample) => sample === way(sample >> spare)));
}

/** A 16-bit image at the depth that the user gave, if any. Other images know their own. */
export function atBitDepth(image: Image, bits: number | undefined): Image {
  if (bits === undefined || bits === 16 || !has16Bits(image)) return image;
  const brightest = brightestOf(image);
  if (brightest <= whiteOf(bits)) return withWhiteAt(image, whiteOf(bits));
  throw new StationError(
    'invalid_input',
    phrase(
      'image.deeper-than-set',
      'Its values go up to {brightest}, which is more than {bits} bits hold. Raise the bit depth.',
      { brightest, bits },
    ),
  );
}

/** The least depth of a sensor that holds a 16-bit image's values. Undefined for another, or a black one. */
export function usedDepthOf(image: Image): number | undefined {
  const brightest = has16Bits(image) ? brightestOf(image) : 0;
  return brightest > 0 ? SENSOR_DEPTHS.find((bits) => brightest <= whiteOf(bits)) : undefined;
}
