import type { DeviceEntry, ParamChange } from '../../../../shared/contract/recipes.ts';
import { valueAt } from '../../../../shared/json.ts';
import { isInspection } from '../inspection/tool-fields.ts';

/** The devices of a draft or a revision, and those of them that are cameras. */
export interface Devices {
  devices: DeviceEntry[];
  cameras: DeviceEntry[];
}

export const isFileCamera = ({ type }: DeviceEntry): boolean => type === 'file-camera';

/** The collection that a device plays, if it does. */
export function collectionOf(device: DeviceEntry): string | undefined {
  const collection = valueAt(device.params, ['collection']);
  return isFileCamera(device) && typeof collection === 'string' && collection !== ''
    ? collection
    : undefined;
}

/** An inspection that names no camera has the first. */
export function inspectionsOf(camera: DeviceEntry, { devices, cameras }: Devices): DeviceEntry[] {
  return devices
    .filter(isInspection)
    .filter(({ params }) => (valueAt(params, ['camera']) || cameras[0]?.id) === camera.id);
}

/** The cameras that play a collection to an inspection. */
export function playersIn(draft: Devices): DeviceEntry[] {
  return draft.cameras.filter(
    (camera) => collectionOf(camera) !== undefined && inspectionsOf(camera, draft).length > 0,
  );
}

/**
 * What Play on this camera does: the inspections that will judge the images, and the file camera that
 * plays them, unless one has to be added.
 */
export function planPlay(
  camera: DeviceEntry,
  draft: Devices,
): { player: DeviceEntry | undefined; inspections: DeviceEntry[] } {
  const inspections = inspectionsOf(camera, draft);
  if (isFileCamera(camera)) return { player: camera, inspections };
  // A camera that no inspection uses any more has a player standing in for it.
  const [player, ...others] = inspections.length === 0 ? playersIn(draft) : [];
  if (player && others.length === 0) return { player, inspections: inspectionsOf(player, draft) };
  return { player: undefined, inspections };
}

/** Gives an inspection this camera, in the words of its revision where those mean the same. */
export function changeToCamera(
  camera: DeviceEntry,
  committed: DeviceEntry | undefined,
  cameras: DeviceEntry[],
): ParamChange {
  const was = valueAt(committed?.params, ['camera']);
  return { path: ['camera'], value: !was && cameras[0] === camera ? was : camera.id };
}
