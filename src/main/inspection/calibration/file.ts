import { Calibration } from '../../../shared/calibration.ts';
import { CALIBRATION_FILE } from '../../../shared/contract/calibration.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { FileContents } from '../../recipes/file-contents.ts';
import type { RecipeDevice } from '../../recipes/model.ts';

/** What a camera's file holds. */
export type KeptCalibration = { calibration: Calibration } | { misfit: Phrase };

const DAMAGED = phrase(
  'calibration.damaged',
  "The camera's calibration is damaged. Calibrate it again, or import its file.",
);

/** Undefined for a camera that is not calibrated. */
export const calibrationHashOf = (camera: RecipeDevice | undefined): string | undefined =>
  camera?.files[CALIBRATION_FILE];

/** Never rejects: a file that cannot be used must reject parts, and not stop the recipe. */
export async function keptCalibration(
  contents: FileContents,
  hash: string,
): Promise<KeptCalibration> {
  try {
    const text = new TextDecoder().decode(await contents.get(hash));
    return { calibration: Calibration.parse(JSON.parse(text)) };
  } catch {
    return { misfit: DAMAGED };
  }
}

/** Returns the hash. */
export function keepCalibration(contents: FileContents, calibration: Calibration): Promise<string> {
  return contents.put([Buffer.from(`${JSON.stringify(calibration, null, 2)}\n`)]);
}
