import { setTimeout as delay } from 'node:timers/promises';
import { Actors, Alarms, Log, type StationBuilder } from '../../sdk.ts';
import { Newest } from '../../unstable.ts';
import { DriftOptions, driftsOf, type ImageFigures, LOOKS } from './drift.ts';
import { References } from './references.ts';

interface Watched {
  /** The number of the reference. Looks from before a new one do not count. */
  reference: number | undefined;
  sequence: number;
  looks: ImageFigures[];
  raised: Set<string>;
}

/** Compares each running camera with its reference image. */
export function addDriftWatch(station: StationBuilder): void {
  station.options(DriftOptions);
  station.hosted({
    name: 'The watch on drift',
    needs: {
      actors: Actors,
      alarms: Alarms,
      log: Log,
      newest: Newest,
      options: DriftOptions.monitor,
      references: References,
    },
    start({ actors, alarms, log, newest, options, references, signal }) {
      const cameras = new Map<string, Watched>();
      const forget = (deviceId: string): void => {
        for (const kind of cameras.get(deviceId)?.raised ?? []) alarms.clear(`${kind} ${deviceId}`);
        cameras.delete(deviceId);
      };
      const look = async (deviceId: string, source: string): Promise<void> => {
        const { number: reference, figures } = (await references.inUse(deviceId)) ?? {};
        if (cameras.get(deviceId)?.reference !== reference) forget(deviceId);
        const watched: Watched = cameras.get(deviceId) ?? {
          reference,
          sequence: 0,
          looks: [],
          raised: new Set(),
        };
        const now = newest.of(deviceId);
        if (!figures || !now || now.sequence === watched.sequence) return;
        cameras.set(deviceId, watched);
        watched.sequence = now.sequence;
        watched.looks = [...watched.looks, await references.figuresOf(now.frame)].slice(-LOOKS);
        if (watched.looks.length < LOOKS) return;
        for (const { active, ...drift } of driftsOf(watched.looks, figures, options.value, (kind) =>
          watched.raised.has(kind),
        )) {
          watched.raised[active ? 'add' : 'delete'](drift.kind);
          if (active)
            alarms.raise(`${drift.kind} ${deviceId}`, {
              ...drift,
              priority: 'medium',
              source,
              deviceId,
            });
          else alarms.clear(`${drift.kind} ${deviceId}`);
        }
      };
      const rounds = (async () => {
        while (
          await delay(options.value.interval_seconds * 1000, true, { signal }).catch(() => false)
        ) {
          const running = actors.statuses().filter(({ kind }) => kind === 'camera');
          for (const id of cameras.keys())
            if (!running.some((camera) => camera.id === id)) forget(id);
          for (const { id, name } of running)
            await look(id, name).catch((err) => log.warn({ err }, 'The look for drift failed'));
        }
      })();
      return () => rounds;
    },
  });
}
