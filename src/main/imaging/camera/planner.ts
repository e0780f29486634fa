import type { Feature, FeatureValue } from '../../../shared/contract/cameras.ts';
import type { FeatureValues } from './backend.ts';

export interface Write {
  name: string;
  value: FeatureValue;
}

/** Each feature here may move the limits or locks of those after it. All others come last. */
const ORDER = [
  'PixelFormat',
  'BinningHorizontal',
  'BinningVertical',
  'Width',
  'Height',
  'OffsetX',
  'OffsetY',
  'TriggerMode',
  'ExposureTime',
  'Gain',
  'AcquisitionFrameRateEnable',
  'AcquisitionFrameRate',
];

const AXES = [
  { binning: 'BinningHorizontal', size: 'Width', offset: 'OffsetX' },
  { binning: 'BinningVertical', size: 'Height', offset: 'OffsetY' },
];

/** The mode that, unless it is `Off`, takes a feature out of the recipe's hands. */
const GOVERNED_BY: Record<string, string> = {
  ExposureTime: 'ExposureAuto',
  Gain: 'GainAuto',
  AcquisitionFrameRate: 'TriggerMode',
};

/** The nearest value that the feature takes now, or undefined if it takes nothing like it. */
export function snap(feature: Feature, value: FeatureValue): FeatureValue | undefined {
  if (typeof value !== typeof feature.value) return undefined;
  if (typeof value === 'string')
    return (feature.choices?.includes(value) ?? true) ? value : undefined;
  if (typeof value === 'boolean') return value;

  const { min = -Infinity, max = Infinity } = feature;
  const step = feature.step ?? (feature.type === 'integer' ? 1 : 0);
  const clamped = Math.min(Math.max(value, min), max);
  if (step <= 0) return clamped;
  const origin = feature.min ?? 0;
  const mostSteps = Math.floor((max - origin) / step + 1e-9);
  const snapped = origin + Math.min(Math.round((clamped - origin) / step), mostSteps) * step;
  // Without this, three steps of 0.1 are 0.30000000000000004.
  return Number.isInteger(snapped) ? snapped : Number(snapped.toPrecision(12));
}

/**
 * The writes that bring the held features to the wanted ones, in an order that a camera accepts.
 * Values are as wanted: `snap` each when its turn comes, since earlier writes move the limits.
 * For the same reason a plan that has been carried out may leave a further one.
 */
export function planWrites(held: Feature[], wanted: FeatureValues): Write[] {
  const features = new Map(held.map((feature) => [feature.name, feature]));
  const differs = (name: string): boolean => {
    const feature = features.get(name);
    const value = wanted[name];
    if (!feature || value === undefined) return false;
    return (snap(feature, value) ?? feature.value) !== feature.value;
  };

  // An offset takes room from the size, so it steps aside first and is set again afterwards.
  const makeRoom = AXES.flatMap(({ binning, size, offset }): Write[] => {
    const { value, min = 0 } = features.get(offset) ?? {};
    const tooLarge = Number(wanted[size]) > (features.get(size)?.max ?? Infinity);
    const inTheWay = value !== undefined && value !== min && (tooLarge || differs(binning));
    return inTheWay ? [{ name: offset, value: min }] : [];
  });

  // The room may let the size grow, which the limits of this moment do not show.
  const moved = AXES.filter(({ offset }) => makeRoom.some(({ name }) => name === offset)).flatMap(
    ({ size, offset }) => [size, offset],
  );
  const writes = Object.entries(wanted)
    .map(([name, value]) => ({ name, value }))
    .filter(({ name }) => differs(name) || moved.includes(name))
    .sort((a, b) => rank(a) - rank(b));
  return [...makeRoom, ...writes];
}

function rank({ name, value }: Write): number {
  if (name.endsWith('Auto')) return value === 'Off' ? -1 : ORDER.length + 1;
  return ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length;
}

/** A sentence for each wanted feature that the camera does not hold, beyond snapping to a step. */
export function describeShortfalls(held: Feature[], wanted: FeatureValues): string[] {
  const features = new Map(held.map((feature) => [feature.name, feature]));
  return Object.entries(wanted).flatMap(([name, value]) => {
    const feature = features.get(name);
    if (!feature) return [`The camera has no feature ${name}.`];
    const { title, locked, min = -Infinity, max = Infinity } = feature;
    const mode = features.get(GOVERNED_BY[name] ?? '');
    if (locked && mode && mode.value !== 'Off') return [];

    const unit = feature.unit ? ` ${feature.unit}` : '';
    const outcome = `${title} is ${feature.value}${unit}, not ${value}${unit}`;
    const snapped = snap(feature, value);
    if (snapped === undefined) return [`${outcome}: the camera does not offer that.`];
    if (locked && snapped !== feature.value) return [`${outcome}: it is locked. ${locked}`];
    const clamped = typeof value === 'number' && (value < min || value > max);
    return clamped ? [`${outcome}: that is the camera's limit with these settings.`] : [];
  });
}
