import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { valueAt } from '../../../../shared/json.ts';
import { inspectionsOf } from '../image/replay.ts';
import { isInspection } from '../inspection/tool-fields.ts';
import type { Tuning } from '../tuning.ts';

/** The chosen device if it is a camera, or the camera of the chosen inspection. */
export function cameraOf({ device, cameras }: Tuning): DeviceEntry | undefined {
  if (!isInspection(device)) return cameras.find(({ id }) => id === device.id);
  const chosen = valueAt(device.params, ['camera']);
  return cameras.find(({ id }) => id === (chosen || id));
}

export function inspectionsUsing(camera: DeviceEntry, { recipe, cameras }: Tuning): DeviceEntry[] {
  return inspectionsOf(camera, { devices: recipe.devices, cameras });
}

/** Such an inspection would take a board for a part. */
export const triggersItself = ({ params }: DeviceEntry): boolean =>
  (valueAt(params, ['trigger']) ?? 'command') !== 'command';

/** Those with tools whose lengths the draft has turned from pixels into millimetres, or back. */
export function inspectionsWithNewUnit(camera: DeviceEntry, tuning: Tuning): DeviceEntry[] {
  const isInMillimetres = ({ calibrated, params }: DeviceEntry): boolean =>
    Boolean(calibrated ?? valueAt(params, ['scale']));
  return inspectionsUsing(camera, tuning).filter((inspection) => {
    const committed = tuning.recipe.committedDevices.find(({ id }) => id === inspection.id);
    const hasTools = Object.keys(valueAt(inspection.params, ['tools']) ?? {}).length > 0;
    const was = committed
      ? isInMillimetres(committed)
      : Boolean(valueAt(inspection.params, ['scale']));
    return hasTools && was !== isInMillimetres(inspection);
  });
}
