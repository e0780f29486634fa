import type { Settings } from '../../shared/features.ts';
import type { Resolved } from '../core/services/token.ts';
import { Store } from '../core/store/store.ts';
import { liveDevices } from '../recipes/model.ts';
import { viewIn, viewNeeds } from './camera-view.ts';

export const teachingNeeds = { ...viewNeeds, store: Store };
type Parts = Resolved<typeof teachingNeeds>;

export const TEACHINGS_TABLE =
  'CREATE TABLE teachings (hash TEXT PRIMARY KEY, settings TEXT NOT NULL) STRICT;';

/** The camera's geometry settings when this file was taught. Undefined if that was not noted here. */
export function settingsTaughtWith(
  { store }: Parts,
  hash: string | undefined,
): Settings | undefined {
  const query = store.sql<{ settings: string }>('SELECT settings FROM teachings WHERE hash = ?');
  const row = query.get(hash ?? '');
  return row && JSON.parse(row.settings);
}

/** Before the draft gets the new file. One that is added to counts as taught with its first image. */
export async function noteTeaching(
  parts: Parts,
  { deviceId, path, hash, add }: { deviceId: string; path: string; hash: string; add: boolean },
): Promise<void> {
  const { recipe, device } = parts.catalog.findDevice(deviceId);
  const extended = add ? device.files[path] : undefined;
  const committed = recipe.devices.find(({ id }) => id === deviceId)?.files[path];
  const devices = extended && extended === committed ? recipe.devices : liveDevices(recipe);
  const settings =
    settingsTaughtWith(parts, extended) ?? (await viewIn(parts, { devices }, deviceId))?.settings;
  if (!settings) return;
  const insert = parts.store.sql('REPLACE INTO teachings VALUES (?, ?)');
  parts.store.transaction(() => insert.run(hash, JSON.stringify(settings)));
}
