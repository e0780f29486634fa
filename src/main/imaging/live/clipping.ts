import { type Image, pixelFormats, samplesOf } from '../image.ts';
import { clipLevels } from '../pixels/measure.ts';
import type { Cut } from './cut.ts';

/** Two shades each, in stripes that run opposite ways, so that colour does not speak alone. */
const TOO_BRIGHT = [Uint8Array.of(255, 40, 40), Uint8Array.of(140, 0, 0)];
const TOO_DARK = [Uint8Array.of(60, 130, 255), Uint8Array.of(0, 40, 140)];

/** The preview in RGB, marked wherever any pixel that went into it is clipped. */
export function markClipped(preview: Uint8Array, image: Image, cut: Cut): Uint8Array<ArrayBuffer> {
  const { region, width, height } = cut;
  const { channels } = pixelFormats[image.format];
  const samples = samplesOf(image);
  const { low, high } = clipLevels(image);
  const rgb = new Uint8Array(width * height * 3);
  if (channels === 3) rgb.set(preview);
  else for (let at = 0; at < rgb.length; at++) rgb[at] = preview[(at / 3) | 0] as number;

  for (let row = 0; row < region.height; row++) {
    const y = Math.floor((row * height) / region.height);
    let at = ((region.y + row) * image.width + region.x) * channels;
    for (let column = 0; column < region.width; column++, at += channels) {
      let value = samples[at] as number;
      if (channels === 3) value = Math.max(value, samples[at + 1] ?? 0, samples[at + 2] ?? 0);
      if (value > low && value < high) continue;
      const x = Math.floor((column * width) / region.width);
      const shade = value > low ? TOO_BRIGHT[((x + y) >> 2) & 1] : TOO_DARK[((x - y) >> 2) & 1];
      rgb.set(shade as Uint8Array, (y * width + x) * 3);
    }
  }
  return rgb;
}
