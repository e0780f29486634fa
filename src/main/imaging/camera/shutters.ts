import { Emitter } from '../../../shared/emitter.ts';
import type { Actors } from '../../core/actors/actors.ts';
import type { ActorRuntime } from '../../core/actors/runtime.ts';
import { token } from '../../core/services/token.ts';
import type { CameraConnections } from './connections.ts';
import {
  CameraFrames,
  CameraLosses,
  CameraShots,
  GetCameraState,
  RunCameraCommand,
  type SortedShot,
} from './messages.ts';
import { CAMERA_GONE, type Shot, shotsOfLosses } from './mishaps.ts';
import { Shutter } from './shutter.ts';

/** The running cameras as the line sees them, each by its device's id. */
export class CameraShutters {
  /** Fires when `isBusy` may have changed. */
  readonly changed = new Emitter();
  readonly #shots = new Emitter<SortedShot & { cameraId: string }>();
  readonly #runtime: ActorRuntime;
  readonly #connections: CameraConnections;
  /** For devices that publish frames by themselves, with no `cameraType` and so no connection. */
  readonly #others = new Map<string, Shutter>();

  constructor(runtime: ActorRuntime, connections: CameraConnections) {
    this.#runtime = runtime;
    this.#connections = connections;
    const sort = (shot: Shot, cameraId: string): void => {
      if (connections.lentTo(cameraId)) return;
      const isClaimed = this.#others.get(cameraId)?.offer(shot) ?? false;
      this.#shots.emit({ cameraId, shot, isClaimed });
    };
    connections.changed.on(() => this.changed.emit());
    runtime.subscribe(CameraShots, (sorted, cameraId) => this.#shots.emit({ ...sorted, cameraId }));
    runtime.subscribe(CameraFrames, (frame, cameraId) => sort({ frame }, cameraId));
    runtime.subscribe(CameraLosses, (losses, cameraId) => {
      for (const shot of shotsOfLosses(losses)) sort(shot, cameraId);
    });
    runtime.onStatus(() => this.#closeStopped());
  }

  /** Every frame and every loss of every camera. A listener that keeps a frame must retain it. */
  get shots(): Pick<Emitter<SortedShot & { cameraId: string }>, 'on'> {
    return this.#shots;
  }

  /** Fires when a camera sees parts again, after its stream was stopped or it was connected anew. */
  get resumed(): Pick<Emitter, 'on'> {
    return this.#connections.resumed;
  }

  /** The image of the part that is in front of this camera now. The caller releases its frame. */
  take(cameraId: string, timeoutMs: number): Promise<Shot> {
    return (this.#shutterOf(cameraId) ?? this.#addOther(cameraId)).take(timeoutMs);
  }

  isBusy(cameraId: string): boolean {
    return this.#shutterOf(cameraId)?.isBusy ?? false;
  }

  /** While this is set, only `take` fires a camera. */
  reserve(isReserved: boolean): void {
    this.#connections.isReserved = isReserved;
  }

  #shutterOf(cameraId: string): Shutter | undefined {
    return this.#connections.lentTo(cameraId)?.shutter ?? this.#others.get(cameraId);
  }

  #addOther(deviceId: string): Shutter {
    const actors: Actors = this.#runtime;
    const shutter = new Shutter({
      state: () => actors.ask(GetCameraState, null, { deviceId }),
      fireBy: (command) => (firing) => {
        firing();
        return actors.ask(RunCameraCommand, { command }, { deviceId });
      },
      requestFrame: () => undefined,
      flush: async () => false,
      giveUp: () => void this.#runtime.restart(deviceId).catch(() => undefined),
    });
    shutter.changed.on(() => this.changed.emit());
    this.#others.set(deviceId, shutter);
    return shutter;
  }

  #closeStopped(): void {
    for (const [deviceId, shutter] of this.#others) {
      const status = this.#runtime.statuses().find(({ id }) => id === deviceId);
      if (status?.state === 'running') continue;
      this.#others.delete(deviceId);
      shutter.close({ cause: 'error', reason: CAMERA_GONE });
    }
  }
}

export const Shutters = token<CameraShutters>('CameraShutters');
