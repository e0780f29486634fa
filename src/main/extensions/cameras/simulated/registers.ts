import type { CameraFeature, FeatureValue } from '../../../sdk.ts';
import type { Optics } from './belt.ts';
import { SENSOR } from './parts.ts';
import { type ProductName, products } from './products.ts';

/** What the simulated camera holds, by feature. From `Product` on they set up the scene and the faults. */
export const powerOn = {
  PixelFormat: 'Mono8' as 'Mono8' | 'Mono16',
  BinningHorizontal: 1,
  Width: SENSOR.width,
  Height: SENSOR.height,
  OffsetX: 0,
  OffsetY: 0,
  ExposureAuto: 'Off' as 'Off' | 'Continuous',
  ExposureTime: 4000,
  Gain: 0,
  TriggerMode: 'Off' as 'Off' | 'On',
  AcquisitionFrameRate: 15,
  Product: 'flange' as ProductName,
  Lighting: 'ring' as Optics['lighting'],
  Seed: 1,
  DefectPercent: 10,
  PartInterval: 4000,
  Latency: 0,
  Jitter: 0,
  LostPercent: 0,
};
export type Registers = typeof powerOn;

export const EXPOSURE_US = { min: 20, max: 1_000_000, step: 10 };
export const GAIN_DB = { min: 0, max: 24, step: 0.1 };
export const FRAME_RATE = { min: 0.5, max: 200, step: 0.1 };
export const PART_INTERVAL_MS = { min: 200, max: 60_000, step: 1 };
export const DELAY_MS = { min: 0, max: 5000 };
const WIDTH = { min: 64, step: 4 };
const HEIGHT = { min: 64, step: 2 };
/** Reading all 2048 rows allows 40 frames/s. */
const ROW_TIME_US = 12.2;

function fieldOf({ BinningHorizontal: binning }: Registers): { width: number; height: number } {
  return { width: SENSOR.width / binning, height: SENSOR.height / binning };
}

/** A frame takes as long as its exposure or its read-out. Auto exposure keeps within the frame. */
function maxFrameRate({ ExposureAuto, ExposureTime, Height }: Registers): number {
  const frameUs = Math.max(Height * ROW_TIME_US, ExposureAuto === 'Off' ? ExposureTime : 0);
  return Math.min(FRAME_RATE.max, Math.floor(1e7 / frameUs) / 10);
}

type Description = Omit<CameraFeature, 'name' | 'value'>;

function describe(held: Registers): Record<keyof Registers, Description> {
  const field = fieldOf(held);
  const choice = (title: string, choices: string[]): Description => ({
    title,
    type: 'enumeration',
    choices,
  });
  const pixels = (title: string, limits: Partial<Description>): Description => ({
    title,
    type: 'integer',
    unit: 'px',
    ...limits,
  });
  const stopsStream = true;
  return {
    PixelFormat: { ...choice('Pixel format', ['Mono8', 'Mono16']), stopsStream },
    BinningHorizontal: { title: 'Binning', type: 'integer', min: 1, max: 2, step: 1, stopsStream },
    Width: pixels('Width', { ...WIDTH, max: field.width - held.OffsetX, stopsStream }),
    Height: pixels('Height', { ...HEIGHT, max: field.height - held.OffsetY, stopsStream }),
    OffsetX: pixels('Offset X', { min: 0, step: WIDTH.step, max: field.width - held.Width }),
    OffsetY: pixels('Offset Y', { min: 0, step: HEIGHT.step, max: field.height - held.Height }),
    ExposureAuto: choice('Auto exposure', ['Off', 'Continuous']),
    ExposureTime: {
      title: 'Exposure',
      type: 'float',
      unit: 'µs',
      ...EXPOSURE_US,
      ...(held.ExposureAuto !== 'Off' && { locked: 'Auto exposure sets it.' }),
    },
    Gain: { title: 'Gain', type: 'float', unit: 'dB', ...GAIN_DB },
    TriggerMode: choice('Trigger mode', ['Off', 'On']),
    AcquisitionFrameRate: {
      title: 'Frame rate',
      type: 'float',
      unit: 'frames/s',
      ...FRAME_RATE,
      max: maxFrameRate(held),
      ...(held.TriggerMode !== 'Off' && { locked: 'The trigger sets the pace.' }),
    },
    Product: choice('Product', Object.keys(products)),
    Lighting: choice('Lighting', ['ring', 'backlight']),
    Seed: { title: 'Seed', type: 'integer' },
    DefectPercent: { title: 'Defective parts', type: 'float', unit: '%', min: 0, max: 100 },
    PartInterval: { title: 'Part interval', type: 'integer', unit: 'ms', ...PART_INTERVAL_MS },
    Latency: { title: 'Latency', type: 'float', unit: 'ms', ...DELAY_MS },
    Jitter: { title: 'Jitter', type: 'float', unit: 'ms', ...DELAY_MS },
    LostPercent: { title: 'Lost frames', type: 'float', unit: '%', min: 0, max: 100 },
  };
}

export function featuresOf(held: Registers): CameraFeature[] {
  return Object.entries(describe(held)).map(([name, description]) => ({
    name,
    value: held[name as keyof Registers],
    ...description,
  }));
}

/** As strict as a real camera: it throws for a value that is locked, out of range or off the step. */
export function afterWrite(
  held: Registers,
  { name, value, streaming }: { name: string; value: FeatureValue; streaming: boolean },
): Registers {
  const feature = featuresOf(held).find((candidate) => candidate.name === name);
  if (!feature) throw new Error('There is no such feature.');
  if (feature.locked) throw new Error(feature.locked);
  if (feature.stopsStream && streaming) throw new Error('It is locked while the camera streams.');
  if (!takes(feature, value)) throw new Error(`It does not take ${value}.`);

  const next = { ...held, [name]: value };
  if (name === 'BinningHorizontal') {
    // The region keeps its place on the sensor, as nearly as the steps allow.
    const scale = held.BinningHorizontal / next.BinningHorizontal;
    const field = fieldOf(next);
    const scaled = (pixels: number, step: number): number =>
      Math.floor((pixels * scale) / step) * step;
    next.Width = Math.max(WIDTH.min, scaled(held.Width, WIDTH.step));
    next.Height = Math.max(HEIGHT.min, scaled(held.Height, HEIGHT.step));
    next.OffsetX = Math.min(field.width - next.Width, scaled(held.OffsetX, WIDTH.step));
    next.OffsetY = Math.min(field.height - next.Height, scaled(held.OffsetY, HEIGHT.step));
  }
  next.AcquisitionFrameRate = Math.min(next.AcquisitionFrameRate, maxFrameRate(next));
  return next;
}

function takes(feature: CameraFeature, value: FeatureValue): boolean {
  if (feature.choices) return feature.choices.includes(value as string);
  const { min = -Infinity, max = Infinity, step } = feature;
  if (typeof value !== 'number' || value < min || value > max) return false;
  const steps = step ? (value - min) / step : 0;
  return Math.abs(steps - Math.round(steps)) < 1e-6;
}

const TARGET_BRIGHTNESS = 0.3;

/** One step of auto exposure, after a frame of this mean brightness from 0 to 1. */
export function meteredExposure(held: Registers, brightness: number): number {
  const wanted = TARGET_BRIGHTNESS / Math.max(brightness, 0.01);
  if (Math.abs(Math.log(wanted)) < 0.1) return held.ExposureTime;
  const { min, step } = EXPOSURE_US;
  const longest = Math.min(EXPOSURE_US.max, 1e6 / held.AcquisitionFrameRate);
  const exposure = Math.min(held.ExposureTime * wanted ** 0.7, longest);
  return Math.max(min, Math.round(exposure / step) * step);
}
