import { setTimeout as delay } from 'node:timers/promises';
import type { Link } from '../shared/link.ts';
import { catchStrayErrors } from './core/actors/stray-errors.ts';
import { reachStation } from './core/calls/control.ts';
import { FolderInUse } from './core/folder-lock.ts';
import { openStation, type Station, type StationOptions } from './station.ts';

/** How long to wait for a process that holds the folder but does not answer: a command, or a station on its way up or down. */
const PATIENCE_MS = 20_000;

/** Opens the data folder's station, or reaches the one that runs there. */
export async function openOrReach(
  options: StationOptions,
): Promise<{ station: Station } | { link: Link }> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return { station: await openStation(options) };
    } catch (error) {
      if (!(error instanceof FolderInUse) || Date.now() > deadline) throw error;
    }
    const link = await reachStation(options.dataFolder);
    if (link) return { link };
    await delay(50 + Math.random() * 100);
  }
}

/** Opens the station that this process exists to run. */
export async function openOwnStation(options: StationOptions): Promise<Station> {
  const found = await openOrReach(options);
  if ('link' in found) {
    found.link.close();
    throw new FolderInUse(options.dataFolder);
  }
  catchStrayErrors((err) => found.station.log.error({ err }, 'An error was not caught'));
  return found.station;
}
