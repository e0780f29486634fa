import { isDeepStrictEqual } from 'node:util';
import type { StationStore } from '../core/store/store.ts';

/** What tells how an inspection came by its results of the first schema. */
export interface OldSetup {
  isOnCommand: boolean;
  /** Equal for two inspections of a revision that are known to have had the same camera. */
  camera: string;
}

/** By `setupKey`. Null where two recipes disagree, as a recipe and its copy can. */
export type OldSetups = Map<string, OldSetup | null>;

interface OldDevice {
  id: string;
  type: string;
  /** As JSON. */
  params: string;
}

export const setupKey = (deviceId: string, revision: number): string => `${deviceId} ${revision}`;

export function oldSetupsIn(store: StationStore): OldSetups {
  const setups: OldSetups = new Map();
  const revisions = store.sql<{ revision: number; devices: string }>(
    'SELECT revision, devices FROM revisions',
  );
  for (const { revision, devices } of revisions.iterate()) {
    const all: OldDevice[] = JSON.parse(devices);
    const inspections = all.filter(({ type }) => type === 'inspection');
    const hasOneCamera = all.length === inspections.length + 1;
    for (const { id, params } of inspections) {
      const { trigger = 'command', camera = '' }: Record<string, unknown> = JSON.parse(params);
      const key = setupKey(id, revision);
      const setup: OldSetup = {
        isOnCommand: trigger === 'command',
        camera: hasOneCamera ? '' : JSON.stringify(camera),
      };
      const agrees = !setups.has(key) || isDeepStrictEqual(setups.get(key), setup);
      setups.set(key, agrees ? setup : null);
    }
  }
  return setups;
}
