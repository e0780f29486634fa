import { type Actors, StationError } from '../../sdk.ts';
import type { RawRequest } from '../../unstable.ts';
import { deviceIdIn } from './wire.ts';

type Status = ReturnType<Actors['statuses']>[number];

export const isCamera = ({ kind }: Status): boolean => kind === 'camera';
export const isEmulation = ({ type }: Status): boolean => type.endsWith('-emulation-camera');

/** The device that the request names, or else the only one of the active recipe that fits. */
export function findDevice(
  actors: Actors,
  { params, query }: RawRequest,
  fits: (device: Status) => boolean,
): Status {
  const given = params.device_id ?? query.get('device_id') ?? undefined;
  const wanted = given === undefined ? undefined : deviceIdIn(given);
  const [found, ...others] = actors
    .statuses()
    .filter((device) => fits(device) && device.id === (wanted ?? device.id));
  if (found && others.length === 0) return found;
  const text = found
    ? 'Several devices fit this route. Give a device_id.'
    : 'No such device is running.';
  throw new StationError('unknown_device', text);
}
