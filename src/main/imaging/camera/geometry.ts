import type { CameraState } from '../../../shared/contract/cameras.ts';
import { type Settings, splitName } from '../../../shared/features.ts';
import type { DeviceType } from '../../core/actors/device.ts';
import type { FeatureValues } from './backend.ts';
import { snap } from './planner.ts';

export interface SensorAxis {
  /** How many of the sensor's pixels make one of the image: binning times decimation. */
  step: number;
  /** In pixels of the image, as the size is. */
  offset: number;
  /** Null if it is left to the camera. */
  size: number | null;
  flipped: boolean;
}

/** Which part of the sensor an image shows, and how finely. */
export interface SensorGeometry {
  x: SensorAxis;
  y: SensorAxis;
}

/** What a calibration must know of a camera, to tell whether it holds for its images. */
export interface CameraMark {
  /** Tells it from all other cameras. One that plays files has none. */
  id?: string | undefined;
  /** Undefined for a camera that has no such features. */
  geometry?: SensorGeometry | undefined;
}

/** What `cameraType` makes. */
export interface CameraType<Params = unknown> extends DeviceType<Params> {
  settingsOf(params: Params): Settings;
}

export const isCameraType = (type: DeviceType): type is CameraType => 'settingsOf' in type;

/** What a running camera tells of itself. */
export interface Sensor extends Pick<CameraState, 'features'> {
  baseline: FeatureValues;
}

const SCALING = [
  'BinningHorizontal',
  'BinningVertical',
  'DecimationHorizontal',
  'DecimationVertical',
];
export const GEOMETRY_FEATURES = [
  ...SCALING,
  'OffsetX',
  'OffsetY',
  'Width',
  'Height',
  'ReverseX',
  'ReverseY',
];

export const isScaling = (name: string): boolean => SCALING.includes(splitName(name).base);

export function geometrySettings(settings: Settings): Settings {
  return settings.filter(([name]) => GEOMETRY_FEATURES.includes(splitName(name).base));
}

/** With the binning and decimation that this camera makes of the settings. An unknown camera is taken to obey. */
export function geometryOn(sensor: Sensor | undefined, settings: Settings): SensorGeometry {
  if (!sensor) return geometryOf(settings);
  const taken = settings.flatMap(([name, asked]): Settings => {
    if (!isScaling(name)) return [[name, asked]];
    const feature = sensor.features.find((one) => one.name === splitName(name).base);
    if (!feature) return [];
    const value = snap(feature, typeof feature.value === 'number' ? Number(asked) : String(asked));
    return value === undefined ? [] : [[name, value]];
  });
  return geometryOf(taken, sensor.baseline);
}

/** `baseline` stands in for the features that the settings leave out. */
export function geometryOf(settings: Settings, baseline: FeatureValues = {}): SensorGeometry {
  const values = new Map(
    [...Object.entries(baseline), ...settings].map(([name, value]) => [
      splitName(name).base,
      value,
    ]),
  );
  const number = (name: string): number | undefined => Number(values.get(name)) || undefined;
  const isOn = (name: string): boolean => /^(true|1)$/i.test(String(values.get(name)));
  const across = (kind: string): number => number(`${kind}Horizontal`) ?? 1;
  // A camera that has only the horizontal feature applies it both ways.
  const down = (kind: string): number => number(`${kind}Vertical`) ?? across(kind);
  return {
    x: {
      step: across('Binning') * across('Decimation'),
      offset: number('OffsetX') ?? 0,
      size: number('Width') ?? null,
      flipped: isOn('ReverseX'),
    },
    y: {
      step: down('Binning') * down('Decimation'),
      offset: number('OffsetY') ?? 0,
      size: number('Height') ?? null,
      flipped: isOn('ReverseY'),
    },
  };
}

/** As a running camera has it. Undefined for one that has not answered yet. */
export function geometryIn({
  features,
}: Pick<CameraState, 'features'>): SensorGeometry | undefined {
  if (features.length === 0) return undefined;
  return geometryOf(features.map(({ name, value }) => [name, value]));
}
