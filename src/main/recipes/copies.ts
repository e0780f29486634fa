import { randomUUID } from 'node:crypto';
import { replaceStrings } from './json-text.ts';
import type { RecipeDevice } from './model.ts';

/** Gives devices other ids, also where the params refer to them. */
export function withIds(devices: RecipeDevice[], ids: ReadonlyMap<string, string>): RecipeDevice[] {
  if (ids.size === 0) return devices;
  return devices.map((device) => ({
    ...device,
    id: ids.get(device.id) ?? device.id,
    params: replaceStrings(device.params, ids),
    ...(device.restoreParams && { restoreParams: replaceStrings(device.restoreParams, ids) }),
  }));
}

/** A new id for each device whose id is taken, which unless told is every one. */
export function newIds(
  devices: RecipeDevice[],
  isTaken: (id: string) => boolean = () => true,
): Map<string, string> {
  return new Map(devices.filter(({ id }) => isTaken(id)).map(({ id }) => [id, randomUUID()]));
}
