import { StationError } from '../../../sdk.ts';
import {
  type DeviceUse,
  type FoundCamera,
  type ParamChange,
  type Recipes,
  type StoredDevice,
  valueAt,
} from '../../../unstable.ts';
import { genicamCamera, pilatusCamera } from './backends.ts';
import { paramsFor } from './params.ts';

const textAt = ({ params }: StoredDevice, key: string): string =>
  String(valueAt(params, [key]) ?? '').trim();

/** The serial number that names a device's camera, or else its address or id. */
function cameraOf(device: StoredDevice): string {
  if (device.type === pilatusCamera.type) return textAt(device, 'identifier');
  if (device.type !== genicamCamera.type) return '';
  return textAt(device, 'serial') || textAt(device, 'address');
}

/** Aravis's id for a camera ends in its serial number. */
function shareCamera(a: StoredDevice, b: StoredDevice): boolean {
  const [one, other] = [cameraOf(a), cameraOf(b)];
  const endsIn = (device: StoredDevice, serial: string): boolean =>
    device.type === pilatusCamera.type && cameraOf(device).endsWith(`-${serial}`);
  if (a.id === b.id) return true;
  return one !== '' && other !== '' && (one === other || endsIn(a, other) || endsIn(b, one));
}

export function usesOf(recipes: Recipes, deviceId: string): DeviceUse[] {
  const { device } = recipes.device(deviceId);
  if (![genicamCamera.type, pilatusCamera.type].includes(device.type)) {
    throw new StationError('conflict', `${device.name} is no GigE Vision or USB3 Vision camera.`);
  }
  return recipes.devices().filter((use) => shareCamera(use.device, device));
}

/** What puts `camera`, a serial number or an address, wherever the camera of `old` is used. */
export async function replacing(
  old: StoredDevice,
  camera: string,
  uses: DeviceUse[],
  discover: () => Promise<FoundCamera[]>,
): Promise<(device: StoredDevice) => ParamChange[]> {
  const { serial, address } = paramsFor(camera);
  let identifier: string | undefined = address;
  if (serial && uses.some(({ device }) => device.type === pilatusCamera.type)) {
    identifier = (await discover()).find((found) => found.serial === serial)?.id;
    if (!identifier) {
      const text = `No camera with the serial number ${serial} was found. Connect it first.`;
      throw new StationError('not_found', text);
    }
  }
  const set = (key: string, value: string | undefined): ParamChange =>
    value ? { path: [key], value } : { path: [key] };
  return (device) => {
    if (!shareCamera(device, old)) return [];
    if (device.type === pilatusCamera.type) return [set('identifier', identifier)];
    return [set('serial', serial), set('address', address)];
  };
}
