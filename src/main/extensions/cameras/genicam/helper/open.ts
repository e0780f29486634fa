import { isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { type Phrase, phrase, StationError } from '../../../../sdk-worker.ts';
import type { Aravis, Pointer } from './aravis.ts';
import { search } from './discovery.ts';
import { whyUnreachable } from './subnets.ts';
import type { UsbCamera } from './usb.ts';

/** With none of these, it is the first camera found. */
export interface Target {
  serial?: string;
  address?: string;
  /** Any name that Aravis takes. */
  id?: string;
}

const CHECK_CABLE = phrase('genicam.check-cable', 'Check its power and its cable.');

export const offline = (why: Phrase): StationError => new StationError('device_offline', why);

function notFound(serial: string | undefined, others: string): Phrase {
  const none = serial
    ? phrase(
        'genicam.serial-not-found',
        'No camera with the serial number {serial} was found. Check its power and its cable.',
        { serial },
      )
    : phrase('genicam.none-found', 'No camera was found. Check its power and its cable.');
  return others
    ? phrase('genicam.others-found', '{none} There is: {others}.', { none, others })
    : none;
}

/** A closed USB camera may be the wanted one even with another serial number: USB has its own. */
function whyClosed(usb: UsbCamera[], serial: string | undefined): Phrase | undefined {
  const closed = usb.filter(({ problem }) => problem);
  const same = closed.find((camera) => camera.serial === serial);
  const problem = (same ?? closed[0])?.problem ?? undefined;
  if (!problem || same || !serial) return problem;
  return phrase(
    'genicam.not-found-but-closed',
    'No camera with the serial number {serial} was found. {problem}',
    { serial, problem },
  );
}

function locate(arv: Aravis, { serial, address, id }: Target, usb: UsbCamera[]): string {
  const named = address || id;
  if (named) return named;
  const found = search(arv);
  const camera = serial ? found.find((other) => other.serial === serial) : found[0];
  if (!camera) {
    const others = found.map((other) => `${other.model} ${other.serial}`).join(', ');
    throw offline(whyClosed(usb, serial) ?? notFound(serial, others));
  }
  const problem = whyUnreachable(camera.address, networkInterfaces());
  if (problem) throw offline(problem);
  // By its id, Aravis would search all over again.
  return camera.protocol === 'GigEVision' ? camera.address : camera.id;
}

/** Finds the camera and takes control of it. */
export function openDevice(arv: Aravis, target: Target, usb: UsbCamera[]): Pointer {
  const name = locate(arv, target, usb);
  let device: Pointer | null = null;
  let detail = '';
  try {
    device = arv.device.open(name);
  } catch (error) {
    const { code, message } = StationError.from(error);
    // On USB only the library knows the cause, such as a driver that has claimed the camera.
    if (!isIPv4(name) && code === 'device_error') detail = ` (${message})`;
  }
  if (!device) {
    const closed = !isIPv4(name) && whyClosed(usb, undefined);
    const advice = closed || (whyUnreachable(name, networkInterfaces()) ?? CHECK_CABLE);
    throw offline(
      phrase('genicam.cannot-open', 'The camera {name} cannot be opened{detail}. {advice}', {
        name,
        detail,
        advice,
      }),
    );
  }
  if (arv.is.gigE(device) && !arv.device.isController(device)) {
    throw offline(
      phrase(
        'genicam.controlled-elsewhere',
        'Another program or station controls the camera {name}. Close it there.',
        { name },
      ),
    );
  }
  return device;
}
