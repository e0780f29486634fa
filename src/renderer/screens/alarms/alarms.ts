import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import type { StationStatus } from '../../../shared/contract/status.ts';

export interface Alarm {
  id: string;
  severity: 'error' | 'warning';
  message: string;
  /** A device's warnings carry no time. */
  since?: string;
  /** Absent for the station's own notices. */
  device?: DeviceStatus;
}

function alarmsOfDevice(device: DeviceStatus): Alarm[] {
  const { id, state, reason, since, warnings } = device;
  const failure: Alarm = { id, severity: 'error', message: reason ?? '', since, device };
  return [
    ...(state === 'failed' ? [failure] : []),
    ...warnings.map(
      (message, index): Alarm => ({ id: `${id}/${index}`, severity: 'warning', message, device }),
    ),
  ];
}

/** All that is wrong now: errors before warnings, and the station's before its devices'. */
export function alarmsOf({ notices, devices }: StationStatus): Alarm[] {
  const rank = ({ severity }: Alarm): number => (severity === 'error' ? 0 : 1);
  return [...notices, ...devices.flatMap(alarmsOfDevice)].sort((a, b) => rank(a) - rank(b));
}
