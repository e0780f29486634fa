import { type Image, samplesOf } from '../../../sdk-worker.ts';
import { WHITE } from './belt.ts';
import { kernels, NOISE_LENGTH, rows } from './kernels.ts';
import { seededRandom } from './noise.ts';
import { SENSOR } from './parts.ts';

export interface Exposure {
  exposureUs: number;
  gainDb: number;
  /** Binned pixels are averaged: the image is as bright, and less noisy. */
  binning: number;
  offsetX: number;
  offsetY: number;
}

/** At this exposure and no gain, `WHITE` just clips. */
const USUAL_EXPOSURE_US = 4000;
const FULL_WELL_ELECTRONS = 10_000;
const READ_NOISE_ELECTRONS = 6;
/** The converter has 12 bits. */
const MAX_LEVEL = 4095;
/** The share of light lost at the middle of the left and right borders. */
const VIGNETTING = 0.24;

// The sum of four is close enough to normal.
const uniform = seededRandom(2);
for (let at = 0; at < rows.noise.length; at++) {
  rows.noise[at] = (uniform() + uniform() + uniform() + uniform() - 2) * Math.sqrt(3);
}

/** Turns the light of a scene into pixels: vignetting, exposure, gain, noise and clipping. */
export function expose(
  image: Image,
  { exposureUs, gainDb, binning, offsetX, offsetY }: Exposure,
  random: () => number,
  fillRow: (light: Uint16Array, y: number) => void,
): void {
  const { width, height } = image;
  const electronsPerLight = ((exposureUs / USUAL_EXPOSURE_US) * FULL_WELL_ELECTRONS) / WHITE;
  const levelsPerElectron = (10 ** (gainDb / 20) * MAX_LEVEL) / FULL_WELL_ELECTRONS;
  const falloff = (pixel: number, side: number): number =>
    (1 - VIGNETTING) ** ((((pixel + 0.5) * binning - side / 2) / (SENSOR.width / 2)) ** 2);
  for (let x = 0; x < width; x++) rows.columns[x] = falloff(offsetX + x, SENSOR.width);

  const samples = samplesOf(image);
  const light = rows.light.subarray(0, width);
  const pixels = (samples instanceof Uint8Array ? rows.pixels8 : rows.pixels16).subarray(0, width);
  for (let y = 0; y < height; y++) {
    fillRow(light, offsetY + y);
    kernels.convert(
      width,
      Math.floor(random() * NOISE_LENGTH),
      electronsPerLight * falloff(offsetY + y, SENSOR.height),
      levelsPerElectron,
      READ_NOISE_ELECTRONS ** 2,
      1 / binning,
    );
    samples.set(pixels, y * width);
  }
}
