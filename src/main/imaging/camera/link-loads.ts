import { estimateBandwidth, isOverloaded, sharedLoad } from '../../../shared/bandwidth.ts';
import type { CameraState } from '../../../shared/contract/cameras.ts';
import { Emitter } from '../../../shared/emitter.ts';
import { sameJson } from '../../../shared/json.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';

interface Load {
  port: string;
  bytesPerSecond: number;
}

/** What the running cameras send through each of the station's ports. */
export class LinkLoads {
  readonly changed = new Emitter();
  readonly #byDevice = new Map<string, Load>();

  /** Without a state, the device has stopped. */
  report(deviceId: string, state?: CameraState): void {
    const port = state?.link?.port?.name;
    const used = state && estimateBandwidth(state)?.used;
    // In whole megabytes, or an automatic exposure would be news to the others every second.
    const load = port && used ? { port, bytesPerSecond: Math.round(used / 1e6) * 1e6 } : null;
    if (sameJson(load, this.#byDevice.get(deviceId) ?? null)) return;
    if (load) this.#byDevice.set(deviceId, load);
    else this.#byDevice.delete(deviceId);
    this.changed.emit();
  }

  /** The state, with what the other cameras send through the same port. */
  amongOthers(deviceId: string, state: CameraState): CameraState {
    const { link } = state;
    if (!link?.port) return state;
    let usedByOthers = 0;
    for (const [id, { port, bytesPerSecond }] of this.#byDevice)
      if (id !== deviceId && port === link.port.name) usedByOthers += bytesPerSecond;
    return { ...state, link: { ...link, usedByOthers } };
  }
}

/** A camera that waits for a trigger loses frames on a full link too, so it is warned as well. */
export function overloadWarnings(state: CameraState): Phrase[] {
  const load = sharedLoad(state);
  if (!load || !isOverloaded(load)) return [];
  return [
    phrase(
      'camera.link-overloaded',
      'The cameras on {port} together need more than 90 % of its {capacity} MB/s, so frames may be lost. Lower their frame rates or sizes, or give one a link of its own.',
      { port: load.port, capacity: Math.round(load.capacity / 1e6) },
    ),
  ];
}
