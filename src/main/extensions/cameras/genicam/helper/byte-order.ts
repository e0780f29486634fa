import type { RawImage } from '../../../../sdk.ts';

const SAMPLES = 255;
/** No scene differs by this much between half of all neighbouring pixels. */
const NOISE = 4096;

/** Turns each 16-bit pixel round, in place. */
export function swapBytes({ data, width, height, padding = 0 }: RawImage): void {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const rowBytes = 2 * width;
  for (let row = 0; row < height; row++) {
    const start = row * (rowBytes + padding);
    if (start + rowBytes <= bytes.length) bytes.subarray(start, start + rowBytes).swap16();
  }
}

/** Whether 16-bit pixels are noise as they are, and a picture with their bytes the other way round. */
export function looksSwapped({ data, width, height, padding = 0 }: RawImage): boolean {
  const rowBytes = 2 * width + padding;
  if (width < 3 || data.length < height * rowBytes - padding) return false;
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const roughness = (littleEndian: boolean): number => {
    const steps = Array.from({ length: SAMPLES }, (_, sample) => {
      const row = Math.floor((sample * height) / SAMPLES);
      const at = row * rowBytes + 2 * ((sample * 7919) % (width - 2));
      // The next pixel but one has the same colour in a Bayer pattern.
      return Math.abs(view.getUint16(at, littleEndian) - view.getUint16(at + 4, littleEndian));
    });
    return steps.sort((a, b) => a - b)[SAMPLES >> 1] ?? 0;
  };
  const asItIs = roughness(true);
  return asItIs > NOISE && roughness(false) < asItIs / 4;
}
