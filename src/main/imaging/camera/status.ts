import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Actors } from '../../core/actors/actors.ts';

/** Throws `unknown_device` unless the active recipe has this camera. */
export function cameraStatus(actors: Actors, deviceId: string): DeviceStatus {
  const status = actors.statuses().find(({ id, kind }) => id === deviceId && kind === 'camera');
  if (status) return status;
  const text = phrase('camera.unknown', 'The active recipe has no camera with the id {id}.', {
    id: deviceId,
  });
  throw new StationError('unknown_device', text);
}
