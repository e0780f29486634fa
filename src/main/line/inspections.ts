import type { Emitter } from '../../shared/emitter.ts';
import type { Actors } from '../core/actors/actors.ts';
import { tellAll } from '../core/listeners.ts';
import type { Log } from '../core/log.ts';
import { token } from '../core/services/token.ts';
import type { NumberedPart } from '../inspection/contract.ts';
import type { Production } from './production.ts';

/** @deprecated Use `Line`. */
export interface Inspections {
  readonly paused: boolean;
  /** While this is set, a part is inspected on `trigger` alone. */
  readonly external: boolean;
  /** Whether there is an inspection, and all devices run. */
  readonly ready: boolean;
  /** Whether a device is still starting. */
  readonly starting: boolean;
  readonly changed: Pick<Emitter, 'on'>;
  /** Each holder of the triggers has a name of its own. */
  takeTriggers(holder: string, taken: boolean): void;
  /** While this is set, an inspection that waits for triggers takes every frame. */
  runFree(on: boolean): void;
  /** One result from each inspection. */
  trigger(partId?: number): Promise<NumberedPart[]>;
}

/** @deprecated Use `Line`. */
export const Inspections = token<Inspections>('Inspections');

export function inspectionsOn(production: Production, actors: Actors, log: Log): Inspections {
  return {
    get paused() {
      return production.isPaused;
    },
    get external() {
      return production.holder !== null;
    },
    get ready() {
      const devices = actors.statuses();
      const hasInspection = devices.some(({ kind }) => kind === 'inspection');
      const allRun = devices.every(({ state }) => state === 'running');
      return hasInspection && allRun && production.state !== 'changing';
    },
    get starting() {
      return actors.statuses().some(({ state }) => state === 'starting');
    },
    changed: {
      on: (listener) =>
        production.changed.on(() =>
          tellAll([listener], undefined, (err) =>
            log.error({ err }, 'A listener to the line failed'),
          ),
        ),
    },
    takeTriggers: (holder, taken) => production.takeTriggers(holder, taken),
    runFree(on) {
      production.isContinuous = on;
    },
    trigger: async (partId) => (await production.inspect(partId ?? null)).results,
  };
}
