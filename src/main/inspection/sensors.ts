import type { CameraState } from '../../shared/contract/cameras.ts';
import { Emitter, type Unsubscribe, unsubscribeAll } from '../../shared/emitter.ts';
import type { Actors } from '../core/actors/actors.ts';
import { token } from '../core/services/token.ts';
import { CameraStates, GetCameraState } from '../imaging/camera/messages.ts';
import { SensorHistory } from './sensor-history.ts';

/** Follows the geometry of each camera of the active recipe. */
export class RunningSensors {
  readonly changed = new Emitter();
  readonly close: Unsubscribe;
  readonly #actors: Actors;
  readonly #histories = new Map<string, SensorHistory>();

  constructor(actors: Actors) {
    this.#actors = actors;
    this.close = unsubscribeAll(
      actors.subscribe(CameraStates, (state, cameraId) => this.#note(state, cameraId)),
      actors.onStatus(() => this.#followCameras()),
    );
    this.#followCameras();
  }

  /** Undefined for a camera of a recipe that is not active. */
  of(cameraId: string): SensorHistory | undefined {
    return this.#histories.get(cameraId);
  }

  #note(state: CameraState, cameraId: string): void {
    if (this.of(cameraId)?.note(state)) this.changed.emit();
  }

  #followCameras(): void {
    const cameraIds = this.#actors
      .statuses()
      .flatMap(({ id, kind }) => (kind === 'camera' ? id : []));
    for (const id of this.#histories.keys())
      if (!cameraIds.includes(id)) this.#histories.delete(id);
    for (const deviceId of cameraIds.filter((id) => !this.#histories.has(id))) {
      this.#histories.set(deviceId, new SensorHistory());
      // A camera that does not answer yet publishes its state when it does.
      this.#actors.ask(GetCameraState, null, { deviceId }).then(
        (state) => this.#note(state, deviceId),
        () => undefined,
      );
    }
  }
}

export const Sensors = token<RunningSensors>('RunningSensors');
