import type { TaughtInput } from '../../../sdk-worker.ts';
import { distancesOf } from './distances.ts';
import { type Exposure, exposureOf } from './exposure.ts';
import { featuresOf } from './features.ts';
import { fitGaussians, type Gaussians } from './gaussians.ts';
import { CELL } from './grid.ts';
import { pictureIn, unpackLessons } from './lessons.ts';
import { landmarksOf } from './shift.ts';

/** With fewer, holding one out leaves too little to set a limit by. */
export const LEAST_PARTS = 5;
/** The parts are held out in this many groups. */
const FOLDS = 5;
/** A model takes up to 4 MB. */
const MODELS_KEPT = 24;

export interface Model {
  gaussians: Gaussians;
  /** For each taught part, the distances of its cells from a model that has not seen it. */
  heldOut: Float32Array[];
  exposures: Exposure[];
  landmarks: Float32Array;
}

function build(bytes: Uint8Array): Model | null {
  const { grid, parts } = unpackLessons(bytes);
  if (parts.length < LEAST_PARTS) return null;
  const pictures = parts.map((part) => pictureIn(part, grid));
  const exposures = pictures.map((picture) => exposureOf(picture, grid.columns * CELL));
  const landmarks = landmarksOf(pictures, grid);
  const features = pictures.map((picture) => featuresOf(picture, grid));
  const heldOut: Float32Array[] = [];
  for (let fold = 0; fold < FOLDS; fold++) {
    const others = fitGaussians(
      features.filter((_, part) => part % FOLDS !== fold),
      grid,
    );
    for (let part = fold; part < parts.length; part += FOLDS)
      heldOut[part] = distancesOf(features[part]!, others);
  }
  return { gaussians: fitGaussians(features, grid), heldOut, exposures, landmarks };
}

/** The least recently used first. */
const models = new Map<string, Model | null>();

/** Null while too few parts are taught. No param goes into it, so tuning never builds it again. */
export function surfaceModelOf({ key, bytes }: TaughtInput<unknown>['taught']): Model | null {
  const model = models.get(key) ?? build(bytes);
  models.delete(key);
  models.set(key, model);
  if (models.size > MODELS_KEPT) models.delete(models.keys().next().value as string);
  return model;
}
