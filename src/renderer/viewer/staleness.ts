import type { CameraState } from '../../shared/contract/cameras.ts';
import type { DeviceStatus } from '../../shared/contract/devices.ts';

/** Why the picture does not show the present. */
export type Staleness = 'lost' | 'down' | 'late';

/** Covers the trip to the screen and a busy machine, so that a healthy view does not flicker. */
const GRACE_MS = 2000;
const ASSUMED_INTERVAL_MS = 1000;

/** How long a picture may go without a successor. */
export function patienceMs(camera: CameraState | undefined): number {
  if (camera?.waiting) return Number.POSITIVE_INFINITY;
  return 2 * (camera?.frameIntervalMs ?? ASSUMED_INTERVAL_MS) + GRACE_MS;
}

export function stalenessOf(view: {
  linked: boolean;
  deviceState: DeviceStatus['state'];
  late: boolean;
}): Staleness | null {
  if (!view.linked) return 'lost';
  if (view.deviceState !== 'running') return 'down';
  return view.late ? 'late' : null;
}
