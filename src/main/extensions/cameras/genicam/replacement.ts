import { type FoundCamera, type Json, type Phrase, phrase, StationError } from '../../../sdk.ts';
import { pilatusCamera } from './backends.ts';
import { paramsFor } from './params.ts';

/** As it is stored, so its params may be anything. */
interface Device {
  type: string;
  params: Json;
}

function textAt({ params }: Device, key: string): string {
  return String((params as Record<string, Json> | null)?.[key] ?? '').trim();
}

/** The serial number that names a device's camera, or else its address or id. */
function cameraOf(device: Device): string {
  if (device.type === pilatusCamera.type) return textAt(device, 'identifier');
  return textAt(device, 'serial') || textAt(device, 'address');
}

/** Aravis's id for a camera ends in its serial number. */
export function isSameCamera(a: Device, b: Device): boolean {
  const [one, other] = [cameraOf(a), cameraOf(b)];
  const endsIn = (device: Device, serial: string): boolean =>
    device.type === pilatusCamera.type && cameraOf(device).endsWith(`-${serial}`);
  return one !== '' && other !== '' && (one === other || endsIn(a, other) || endsIn(b, one));
}

/** The params that point a device of this type at `camera`, a serial number or an address. */
export async function addressOf(
  camera: string,
  type: string,
  discover: () => Promise<FoundCamera[]>,
): Promise<Record<string, string | undefined>> {
  const { serial, address } = paramsFor(camera);
  if (type !== pilatusCamera.type) {
    return { serial: serial || undefined, address: address || undefined };
  }
  const identifier = address || (await discover()).find((found) => found.serial === serial)?.id;
  if (identifier) return { identifier };
  throw new StationError(
    'not_found',
    phrase(
      'camera-search.serial-not-found',
      'No camera with the serial number {serial} was found. Connect it first.',
      { serial },
    ),
  );
}

export function lackingCamera(device: Device, found: FoundCamera[]): Phrase | null {
  const wanted = cameraOf(device);
  // Aravis also knows a camera as Vendor-Serial and Vendor-Model-Serial.
  const answers = ({ id, serial, address, physicalId }: FoundCamera): boolean =>
    !wanted || [id, serial, address, physicalId].includes(wanted) || wanted.endsWith(`-${serial}`);
  const matches = found.filter(answers);
  if (matches.some(({ problem }) => !problem)) return null;
  const problem = matches[0]?.problem;
  if (problem) return phrase('camera-search.unreachable', '{problem}', { problem });
  return wanted
    ? phrase('camera-search.lacking', 'The camera {camera} was not found here.', { camera: wanted })
    : phrase('camera-search.none', 'No camera was found here.');
}
