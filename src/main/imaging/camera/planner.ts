import type { Feature, FeatureValue } from '../../../shared/contract/cameras.ts';
import { asTypeOf, type FeatureTree, type Settings, splitName } from '../../../shared/features.ts';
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
  'DecimationHorizontal',
  'DecimationVertical',
  'Width',
  'Height',
  'OffsetX',
  'OffsetY',
  'TriggerSource',
  'TriggerActivation',
  'TriggerMode',
  'ExposureMode',
  'ExposureTime',
  'Gain',
  'GainRaw',
  'AcquisitionFrameRateEnable',
  'AcquisitionFrameRateMode',
  'AcquisitionFrameRate',
];

const AXES = [
  { scales: ['BinningHorizontal', 'DecimationHorizontal'], size: 'Width', offset: 'OffsetX' },
  { scales: ['BinningVertical', 'DecimationVertical'], size: 'Height', offset: 'OffsetY' },
];

/** The mode that takes a feature out of the recipe's hands, and what setting the feature implies. */
const GOVERNED_BY: Record<string, { mode: string; manual: FeatureValue }> = {
  ExposureTime: { mode: 'ExposureAuto', manual: 'Off' },
  Gain: { mode: 'GainAuto', manual: 'Off' },
  GainRaw: { mode: 'GainAuto', manual: 'Off' },
  BalanceRatio: { mode: 'BalanceWhiteAuto', manual: 'Off' },
  AcquisitionFrameRate: { mode: 'AcquisitionFrameRateEnable', manual: true },
};

/** Whether the camera decides the feature itself now. Not every camera locks it then. */
export function isGoverned(name: string, held: Feature[]): boolean {
  const differs = (mode: string, manual: FeatureValue): boolean =>
    held.some((feature) => feature.name === mode && feature.value !== manual);
  const rule = GOVERNED_BY[splitName(name).base];
  if (rule && differs(rule.mode, rule.manual)) return true;
  const locked = held.some((feature) => feature.name === name && feature.locked);
  return name === 'AcquisitionFrameRate' && locked && differs('TriggerMode', 'Off');
}

/** What the settings ask of a camera with this tree, under the names and types that it has. */
export function wantedBy(settings: Settings, tree: FeatureTree): FeatureValues {
  const wanted = new Map<string, FeatureValue>();
  for (const [name, place] of tree.fold(settings)) {
    const [, value] = settings[place] as Settings[number];
    const node = tree.find(name);
    wanted.set(name, node ? asTypeOf(node, value) : value);
    const rule = node && GOVERNED_BY[node.name];
    if (rule && tree.find(rule.mode) && !wanted.has(rule.mode)) wanted.set(rule.mode, rule.manual);
    for (const [other, needed] of Object.entries(node?.requires ?? {}))
      if (!wanted.has(other)) wanted.set(other, needed);
  }
  return Object.fromEntries(wanted);
}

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
  const makeRoom = AXES.flatMap(({ scales, size, offset }): Write[] => {
    const { value, min = 0 } = features.get(offset) ?? {};
    const tooLarge = Number(wanted[size]) > (features.get(size)?.max ?? Infinity);
    const inTheWay = value !== undefined && value !== min && (tooLarge || scales.some(differs));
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
  const { base } = splitName(name);
  if (base.endsWith('Auto')) return value === 'Off' ? -1 : ORDER.length + 1;
  return ORDER.includes(base) ? ORDER.indexOf(base) : ORDER.length;
}
