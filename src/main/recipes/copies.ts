import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { replaceStrings } from './json-text.ts';
import type { KnownKeeper } from './known-images.ts';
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

/** Known images that have been copied, and wait for the copy of their recipe. */
interface KnownCopies extends AsyncDisposable {
  /** Within its transaction, with the new id of each device. */
  keep(ids: ReadonlyMap<string, string>): void;
}

export async function copyKnown(
  keeper: KnownKeeper | undefined,
  devices: RecipeDevice[],
): Promise<KnownCopies> {
  const batch = keeper?.batch();
  const dispose = async (): Promise<void> => batch?.[Symbol.asyncDispose]();
  const images = devices.flatMap(({ id }) =>
    (keeper?.filesOf(id) ?? [])
      .filter(({ file }) => existsSync(file))
      .toReversed()
      .map((image) => ({ ...image, deviceId: id })),
  );
  try {
    for (const image of images)
      image.key = (await batch?.write(createReadStream(image.file))) ?? '';
  } catch (error) {
    await dispose();
    throw error;
  }
  return {
    keep(ids) {
      for (const image of images) {
        const deviceId = ids.get(image.deviceId);
        if (deviceId) batch?.keep(image.key, deviceId, image);
      }
    },
    [Symbol.asyncDispose]: dispose,
  };
}
