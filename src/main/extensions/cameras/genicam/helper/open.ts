import { networkInterfaces } from 'node:os';
import { type Phrase, phrase, StationError } from '../../../../sdk-worker.ts';
import type { Aravis, Pointer } from './aravis.ts';
import { discover } from './discovery.ts';
import { whyUnreachable } from './subnets.ts';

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

function locate(arv: Aravis, { serial, address, id }: Target): string {
  const named = address || id;
  if (named) return named;
  const found = discover(arv);
  const camera = serial ? found.find((other) => other.serial === serial) : found[0];
  if (!camera) {
    const others = found.map((other) => `${other.model} ${other.serial}`).join(', ');
    throw offline(notFound(serial, others));
  }
  const problem = whyUnreachable(camera.address, networkInterfaces());
  if (problem) throw offline(problem);
  // By its id, Aravis would search all over again.
  return camera.protocol === 'GigEVision' ? camera.address : camera.id;
}

/** Finds the camera and takes control of it. */
export function openDevice(arv: Aravis, target: Target): Pointer {
  const name = locate(arv, target);
  let device: Pointer | null = null;
  let detail = '';
  try {
    device = arv.device.open(name);
  } catch (error) {
    detail = ` (${StationError.from(error).message})`;
  }
  if (!device) {
    const advice = whyUnreachable(name, networkInterfaces()) ?? CHECK_CABLE;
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
