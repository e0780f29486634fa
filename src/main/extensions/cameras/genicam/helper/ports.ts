import { networkInterfaces } from 'node:os';
import type { CameraReading } from '../../../../sdk.ts';
import { networksWith } from './subnets.ts';
import { readAttribute, type UsbCamera } from './usb.ts';

export type Link = NonNullable<CameraReading['link']>;

/** In bytes a second, for cameras that do not tell. */
export const USUAL_LINKS = { gigE: 125e6, usb3: 380e6 };
const USB3_MEGABITS = 5000;

/** Only Linux tells an interface's speed. Elsewhere it is taken to be as fast as the camera. */
export function networkPort(address: string, cameraBytesPerSecond: number): Link['port'] {
  const name = networksWith(address, networkInterfaces())[0]?.name;
  if (!name) return undefined;
  // A second address may carry a label, as in eth0:1.
  const device = name.replace(/:.*/, '');
  const megabits = Number(readAttribute('/sys/class/net', device, 'speed'));
  return { name: device, bytesPerSecond: megabits > 0 ? megabits * 125_000 : cameraBytesPerSecond };
}

export function usbPort({ bus, busMegabits }: UsbCamera): Link['port'] {
  const share = (busMegabits || USB3_MEGABITS) / USB3_MEGABITS;
  return { name: `USB ${bus}`, bytesPerSecond: share * USUAL_LINKS.usb3 };
}
