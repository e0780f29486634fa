import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import type { Actors } from '../core/actors/actors.ts';
import { message } from '../core/actors/message.ts';
import { token } from '../core/services/token.ts';
import { GetCameraState, RunCameraCommand } from '../imaging/camera/messages.ts';
import type { Inspections, NumberedPart } from './contract.ts';

/** One trigger, as all inspections get it. */
export interface Trigger {
  partId: number | null;
  /** Has the camera take an image, if it waits to be told. Inspections that share it share the image. */
  shoot(cameraId: string): Promise<void>;
}

export const InspectPart = message<Trigger, NumberedPart>('inspection.inspect-part');

/** The device's own timeouts come first, and give a result. */
const NO_DEADLINE_MS = 2 ** 30;

/** What holds for all inspections, through recipe switches. */
export class InspectionLine implements Inspections {
  readonly changed = new Emitter();
  paused = false;
  runsFree = false;
  readonly #actors: Actors;
  readonly #holders = new Set<string>();

  constructor(actors: Actors) {
    this.#actors = actors;
    actors.onStatus(() => this.changed.emit());
  }

  get external(): boolean {
    return this.#holders.size > 0;
  }

  get ready(): boolean {
    const devices = this.#actors.statuses();
    return (
      devices.some(({ kind }) => kind === 'inspection') &&
      devices.every(({ state }) => state === 'running')
    );
  }

  get starting(): boolean {
    return this.#actors.statuses().some(({ state }) => state === 'starting');
  }

  /** Whether a caller that came this way may give a trigger now. */
  mayTrigger(via: string): boolean {
    return !this.external || this.#holders.has(via);
  }

  runFree(on: boolean): void {
    this.runsFree = on;
  }

  pause(paused: boolean): void {
    this.paused = paused;
    this.changed.emit();
  }

  takeTriggers(holder: string, taken: boolean): void {
    if (this.#holders.has(holder) === taken) return;
    this.#holders[taken ? 'add' : 'delete'](holder);
    this.changed.emit();
  }

  async trigger(partId?: number): Promise<NumberedPart[]> {
    const devices = this.#actors.statuses().filter(({ kind }) => kind === 'inspection');
    if (devices.length === 0)
      throw new StationError('conflict', 'The active recipe has no inspection.');
    const shots = new Map<string, Promise<void>>();
    const shoot = (cameraId: string): Promise<void> => {
      const shot = shots.get(cameraId) ?? this.#shoot(cameraId);
      shots.set(cameraId, shot);
      return shot;
    };
    const trigger = { partId: partId ?? null, shoot };
    return Promise.all(
      devices.map(({ id }) =>
        this.#actors.ask(InspectPart, trigger, { deviceId: id, timeoutMs: NO_DEADLINE_MS }),
      ),
    );
  }

  async #shoot(deviceId: string): Promise<void> {
    const { commands } = await this.#actors.ask(GetCameraState, null, { deviceId });
    // A paused file camera stands in for a triggered one.
    const offers = (wanted: string): boolean => commands.some(({ name }) => name === wanted);
    const command = offers('trigger') ? 'trigger' : offers('resume') ? 'next' : undefined;
    if (command) await this.#actors.ask(RunCameraCommand, { command }, { deviceId });
  }
}

export const Line = token<InspectionLine>('InspectionLine');
