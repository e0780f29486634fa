import { networkInterfaces } from 'node:os';
import type { FoundCamera } from '../../../../sdk.ts';
import type { Aravis } from './aravis.ts';
import { whyUnreachable } from './subnets.ts';
import type { UsbCamera } from './usb.ts';

/** Broadcasts on every network, and takes about a second. */
export function search({ list }: Aravis): FoundCamera[] {
  list.update();
  return Array.from({ length: list.count() }, (_, index) => {
    const address = list.address(index) ?? '';
    return {
      id: list.id(index) ?? '',
      vendor: list.vendor(index) ?? '',
      model: list.model(index) ?? '',
      serial: list.serial(index) ?? '',
      protocol: list.protocol(index) ?? '',
      physicalId: list.physicalId(index) ?? '',
      address,
      problem: whyUnreachable(address, networkInterfaces())?.text ?? null,
    };
  });
}

/** Those that Aravis finds, and the USB cameras that it passes over since it cannot open them. */
export function discover(arv: Aravis, usb: UsbCamera[]): FoundCamera[] {
  const closed = usb
    .filter(({ problem }) => problem)
    .map(({ vendor, model, serial, problem }) => ({
      id: [vendor, model, serial].join('-'),
      vendor,
      model,
      serial,
      protocol: 'USB3Vision',
      physicalId: '',
      address: '',
      problem: problem?.text ?? null,
    }));
  return [...search(arv), ...closed];
}
