import type { FoundCamera } from '../../shared/contract/cameras.ts';
import type { Json } from '../../shared/json.ts';
import { token } from '../core/services/token.ts';
import type { CameraBackend } from './camera/backend.ts';

/**
 * Contribute one for cameras that can be searched for. The station then lists them, examines one or
 * takes an image with it before any recipe has it, and replaces one in all recipes.
 */
export interface CameraFinder {
  /** Of its device types. The first opens a camera that no device has. */
  backends: [CameraBackend<unknown>, ...CameraBackend<unknown>[]];
  discover(): Promise<FoundCamera[]>;
  /**
   * The params that point a device of this type at `camera`, which is a serial number or an address.
   * One that is undefined is removed from the device.
   */
  address(camera: string, type: string): Promise<Record<string, Json | undefined>>;
  /** Whether two devices of its types name one camera. The params are as stored, without defaults. */
  isSameCamera(a: { type: string; params: Json }, b: { type: string; params: Json }): boolean;
}

export const CameraFinder = token<CameraFinder>('CameraFinder');
