import type { FeatureValue } from '../../../shared/contract/cameras.ts';
import { type Phrase, phrase, phraseOf } from '../../../shared/phrase.ts';
import type { CameraFeature, CameraReading, FeatureValues } from './backend.ts';
import { isGoverned, snap } from './planner.ts';

/** A camera may round a number by this share of it without a warning. */
const ROUNDING = 0.02;

/** Why the camera does not hold the wanted value, or undefined if it does. */
function obstacleTo(wanted: FeatureValue, feature: CameraFeature): Phrase | undefined {
  const { locked, value: held, min = -Infinity, max = Infinity } = feature;
  const snapped = snap(feature, wanted);
  if (snapped === undefined)
    return phrase('feature.not-offered', 'the camera does not offer that.');
  if (locked && snapped !== held)
    return phrase('feature.locked', 'it is locked. {lock}', { lock: phraseOf(locked) });
  if (typeof wanted === 'number' && (wanted < min || wanted > max))
    return phrase('feature.at-limit', "that is the camera's limit with these settings.");
  const isNear =
    typeof held === 'number' && Math.abs(held - Number(snapped)) <= ROUNDING * Math.abs(held);
  if (isNear || snapped === held || snapped === 'Once') return undefined;
  return phrase('feature.not-taken', 'the camera did not take it.');
}

function shortfallOf(
  name: string,
  wanted: FeatureValue,
  reading: CameraReading,
): Phrase | undefined {
  if (isGoverned(name, reading.features)) return undefined;
  if (reading.unavailable?.includes(name))
    return phrase('feature.unavailable', '{name} is not available with these settings.', { name });
  const feature = reading.features.find((candidate) => candidate.name === name);
  if (!feature) return phrase('feature.absent', 'The camera has no feature {name}.', { name });

  const why = obstacleTo(wanted, feature);
  const withUnit = (value: FeatureValue): string => [value, feature.unit ?? ''].join(' ').trim();
  return (
    why &&
    phrase('feature.differs', '{feature} is {held}, not {wanted}: {why}', {
      feature: phraseOf(feature.title),
      held: withUnit(feature.value),
      wanted: withUnit(wanted),
      why,
    })
  );
}

/** A warning for each wanted feature that the camera does not hold, beyond snapping to a step. */
export function describeShortfalls(reading: CameraReading, wanted: FeatureValues): Phrase[] {
  return Object.entries(wanted).flatMap(([name, value]) => shortfallOf(name, value, reading) ?? []);
}
