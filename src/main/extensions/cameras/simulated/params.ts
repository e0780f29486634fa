import { type FeatureValues, type FieldHints, z } from '../../../sdk.ts';
import { SENSOR } from './parts.ts';
import {
  DELAY_MS,
  EXPOSURE_US,
  FRAME_RATE,
  GAIN_DB,
  PART_INTERVAL_MS,
  powerOn,
} from './registers.ts';

function hints(group: string, title: string, feature: string, more: FieldHints = {}): z.GlobalMeta {
  return { group, title, feature, ...more };
}

function between(limits: { min: number; max: number }, usual: number): z.ZodDefault<z.ZodNumber> {
  return z.number().min(limits.min).max(limits.max).default(usual);
}

function pixels(max: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(0).max(max).default(0);
}

const slider = { unit: 'px', control: 'slider' } as const;
const size = {
  ...slider,
  description: '0 takes all of the sensor.',
  labels: { 0: 'Whole sensor' },
};

export const Params = z.strictObject({
  exposure_us: between(EXPOSURE_US, powerOn.ExposureTime).meta(
    hints('Image', 'Exposure', 'ExposureTime', { unit: 'µs', control: 'log-slider' }),
  ),
  gain_db: between(GAIN_DB, powerOn.Gain).meta(
    hints('Image', 'Gain', 'Gain', { unit: 'dB', control: 'slider' }),
  ),
  exposure_auto: z
    .enum(['Off', 'Continuous'])
    .default('Off')
    .meta(
      hints('Image', 'Auto exposure', 'ExposureAuto', {
        labels: { Off: 'Off', Continuous: 'Continuous' },
      }),
    ),
  frame_rate: between(FRAME_RATE, powerOn.AcquisitionFrameRate).meta(
    hints('Acquisition', 'Frame rate', 'AcquisitionFrameRate', {
      unit: 'frames/s',
      control: 'slider',
    }),
  ),
  trigger_mode: z
    .enum(['Off', 'On'])
    .default('Off')
    .meta(
      hints('Acquisition', 'Trigger mode', 'TriggerMode', {
        labels: { Off: 'Free-running', On: 'Software trigger' },
      }),
    ),
  pixel_format: z
    .enum(['Mono8', 'Mono16'])
    .default('Mono8')
    .meta(hints('Acquisition', 'Pixel format', 'PixelFormat')),
  binning: z
    .int()
    .min(1)
    .max(2)
    .default(2)
    .meta(
      hints('Region', 'Binning', 'BinningHorizontal', {
        description: '2 joins four pixels into one. The region counts in joined pixels.',
      }),
    ),
  width: pixels(SENSOR.width).meta(hints('Region', 'Width', 'Width', size)),
  height: pixels(SENSOR.height).meta(hints('Region', 'Height', 'Height', size)),
  offset_x: pixels(SENSOR.width).meta(hints('Region', 'Offset X', 'OffsetX', slider)),
  offset_y: pixels(SENSOR.height).meta(hints('Region', 'Offset Y', 'OffsetY', slider)),
  product: z
    .enum(['flange', 'gear', 'bracket'])
    .default('flange')
    .meta(
      hints('Simulation', 'Product', 'Product', {
        labels: { flange: 'Flange', gear: 'Spur gear', bracket: 'Bracket' },
      }),
    ),
  lighting: z
    .enum(['ring', 'backlight'])
    .default('ring')
    .meta(
      hints('Simulation', 'Lighting', 'Lighting', {
        labels: { ring: 'Ring light', backlight: 'Backlight' },
      }),
    ),
  defect_percent: between({ min: 0, max: 100 }, powerOn.DefectPercent).meta(
    hints('Simulation', 'Defective parts', 'DefectPercent', { unit: '%', control: 'slider' }),
  ),
  part_interval_ms: z
    .int()
    .min(PART_INTERVAL_MS.min)
    .max(PART_INTERVAL_MS.max)
    .default(powerOn.PartInterval)
    .meta(hints('Simulation', 'Part interval', 'PartInterval', { unit: 'ms' })),
  seed: z
    .int()
    .min(0)
    .max(999_999_999)
    .default(powerOn.Seed)
    .meta(
      hints('Simulation', 'Seed', 'Seed', { description: 'The same seed gives the same parts.' }),
    ),
  latency_ms: between(DELAY_MS, powerOn.Latency).meta(
    hints('Simulation', 'Latency', 'Latency', {
      unit: 'ms',
      description: 'From the end of an exposure until its frame arrives.',
    }),
  ),
  jitter_ms: between(DELAY_MS, powerOn.Jitter).meta(
    hints('Simulation', 'Jitter', 'Jitter', {
      unit: 'ms',
      description: 'Each frame is later by up to this much more.',
    }),
  ),
  lost_percent: between({ min: 0, max: 100 }, powerOn.LostPercent).meta(
    hints('Simulation', 'Lost frames', 'LostPercent', { unit: '%', control: 'slider' }),
  ),
  serial: z.string().trim().max(64).default('').meta({
    group: 'Simulation',
    title: 'Serial number',
    description: 'Recipes that name the same serial number share one connection.',
  }),
});
export type Params = z.output<typeof Params>;

/** Each field sets the feature that its hints name. */
export function wantedFeatures(params: Params): FeatureValues {
  const wanted: FeatureValues = {};
  for (const [field, schema] of Object.entries(Params.shape)) {
    const { feature } = schema.meta() as FieldHints;
    if (feature) wanted[feature] = params[field as keyof Params];
  }
  // Left out, a size returns to the baseline, which is all of the sensor.
  if (params.width === 0) delete wanted.Width;
  if (params.height === 0) delete wanted.Height;
  return wanted;
}
