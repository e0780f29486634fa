import { splitName } from '../../../shared/features.ts';
import type { CameraFeature, FeatureValues } from './backend.ts';

export function isRaw(name: string): boolean {
  return splitName(name).base.endsWith('Raw');
}

/** The name under which a camera may have the same setting in another unit: `Gain` and `GainRaw`. */
export function twinOf(name: string): string {
  const { base } = splitName(name);
  const twin = isRaw(name) ? base.slice(0, -'Raw'.length) : `${base}Raw`;
  return twin + name.slice(base.length);
}

/**
 * A baseline without the features that their twins decide. Else the two would undo each other's
 * writes. Where neither is wanted, the one with a unit decides.
 */
export function withoutTwins(
  baseline: FeatureValues,
  wanted: FeatureValues,
  held: CameraFeature[],
): FeatureValues {
  const writable = new Set(held.filter(({ locked }) => !locked).map(({ name }) => name));
  const givesWay = (name: string): boolean =>
    Object.hasOwn(wanted, twinOf(name)) || (isRaw(name) && writable.has(twinOf(name)));
  return Object.fromEntries(Object.entries(baseline).filter(([name]) => !givesWay(name)));
}
