import { type Image, samplesOf } from '../../sdk-worker.ts';
import { WHITE } from './belt.ts';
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
/** Light beyond this is white whatever the noise. */
const SATURATED = 8191;
/** The share of light lost at the middle of the left and right borders. */
const VIGNETTING = 0.24;

const NOISE_LENGTH = 1 << 16;
/** Close to normal, with a deviation of 256. Each row starts at a random place in it. */
const NOISE = ((): Int16Array => {
  const random = seededRandom(2);
  const normal = (): number => (random() + random() + random() + random() - 2) * Math.sqrt(3);
  return Int16Array.from({ length: NOISE_LENGTH + SENSOR.width }, () => 256 * normal());
})();

/** Turns the light of a scene into pixels: vignetting, exposure, gain, noise and clipping. */
export function expose(
  image: Image,
  { exposureUs, gainDb, binning, offsetX, offsetY }: Exposure,
  random: () => number,
  fillRow: (light: Uint16Array, y: number) => void,
): void {
  const { width, height } = image;
  const gain = 10 ** (gainDb / 20);
  const levelsPerLight = ((exposureUs / USUAL_EXPOSURE_US) * gain * MAX_LEVEL) / WHITE;
  const falloff = (pixel: number, side: number): number =>
    (1 - VIGNETTING) ** ((((pixel + 0.5) * binning - side / 2) / (SENSOR.width / 2)) ** 2);
  const columns = new Float32Array(width).map((_, x) => falloff(offsetX + x, SENSOR.width));
  const deviations = deviationsAt(gain, binning);
  const samples = samplesOf(image);
  const convert = samples instanceof Uint8Array ? convertTo8Bits : convertTo16Bits;
  const light = new Uint16Array(width);

  for (let y = 0; y < height; y++) {
    fillRow(light, offsetY + y);
    const scale = levelsPerLight * falloff(offsetY + y, SENSOR.height);
    const noise = NOISE.subarray(Math.floor(random() * NOISE_LENGTH));
    const target = samples.subarray(y * width, (y + 1) * width);
    convert(target, { light, columns, scale, deviations, noise });
  }
}

/** The noise at each level, in sixteenths of a level: that of the photons and that of the read-out. */
function deviationsAt(gain: number, binning: number): Int32Array {
  const levelsPerElectron = (gain * MAX_LEVEL) / FULL_WELL_ELECTRONS;
  return new Int32Array(SATURATED + 1).map((_, level) => {
    const electrons = Math.sqrt(level / levelsPerElectron + READ_NOISE_ELECTRONS ** 2);
    return (16 * electrons * levelsPerElectron) / binning;
  });
}

interface Line {
  light: Uint16Array;
  columns: Float32Array;
  scale: number;
  deviations: Int32Array;
  noise: Int16Array;
}

function levelAt(x: number, { light, columns, scale, deviations, noise }: Line): number {
  const ideal = Math.min(((light[x] as number) * (columns[x] as number) * scale) | 0, SATURATED);
  const level = ideal + (Math.imul(deviations[ideal] as number, noise[x] as number) >> 12);
  return Math.min(Math.max(level, 0), MAX_LEVEL);
}

// One loop for each kind of array, so that each is compiled for its kind alone.

function convertTo8Bits(target: Uint8Array | Uint16Array, line: Line): void {
  for (let x = 0; x < target.length; x++) target[x] = levelAt(x, line) >> 4;
}

function convertTo16Bits(target: Uint8Array | Uint16Array, line: Line): void {
  for (let x = 0; x < target.length; x++) target[x] = (levelAt(x, line) * 0x1001) >> 8;
}
