import type { FeatureTree } from '../../../shared/features.ts';
import { type Phrase, phrase, phraseOf } from '../../../shared/phrase.ts';
import type { CameraReading, FeatureValues } from './backend.ts';

/** A camera may fall short of a rate by this share without a warning. */
const ROUNDING = 0.02;

/**
 * Why a camera that runs free does not run at the wanted rate, though it may hold that value.
 * A value that it did not take is a shortfall like any other.
 */
export function whyRateIsIdle(
  { features, waiting, frameIntervalMs }: CameraReading,
  wanted: FeatureValues,
  tree: FeatureTree,
): Phrase | undefined {
  const rate = wanted.AcquisitionFrameRate;
  if (typeof rate !== 'number' || waiting) return undefined;
  const { requires = {} } = tree.find('AcquisitionFrameRate') ?? {};
  const obstacle = features.find(
    ({ name, value }) => Object.hasOwn(requires, name) && value !== requires[name],
  );
  if (obstacle) {
    return phrase(
      'feature.rate-idle',
      'The frame rate of {rate} frames/s is not in force while {feature} is {value}.',
      { rate, feature: phraseOf(obstacle.title), value: String(obstacle.value) },
    );
  }
  const held = Number(features.find(({ name }) => name === 'AcquisitionFrameRate')?.value);
  const fallsShort = frameIntervalMs && 1000 / frameIntervalMs < held * (1 - ROUNDING);
  if (!fallsShort) return undefined;
  return phrase(
    'feature.rate-not-reached',
    'The camera does not reach {rate} frames/s with these settings. Shorten the exposure, make the image smaller, or lower the rate.',
    { rate },
  );
}
