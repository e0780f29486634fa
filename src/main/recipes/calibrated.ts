import { CALIBRATION_FILE } from '../../shared/contract/calibration.ts';
import { valueAt } from '../../shared/json.ts';
import type { RecipeDevice } from './model.ts';
import type { Types } from './validation.ts';

/** Whether this is a camera with a calibration, or an inspection that uses one. */
export function isCalibrated(device: RecipeDevice, among: RecipeDevice[], types: Types): boolean {
  const kindOf = ({ type }: RecipeDevice): string | undefined => types.get(type)?.kind;
  if (kindOf(device) === 'camera') return Object.hasOwn(device.files, CALIBRATION_FILE);
  if (kindOf(device) !== 'inspection') return false;
  const chosen = valueAt(JSON.parse(device.params), ['camera']);
  const camera = among.find(
    (other) => kindOf(other) === 'camera' && other.id === (chosen || other.id),
  );
  return camera !== undefined && isCalibrated(camera, among, types);
}
