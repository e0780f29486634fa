import { accessSync, constants, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Phrase, phrase } from '../../../../sdk-worker.ts';

/** A USB3 Vision camera as Linux lists it, which it does for every user. */
export interface UsbCamera {
  vendor: string;
  model: string;
  serial: string;
  bus: number;
  /** Of the whole bus. 0 if it is not told. */
  busMegabits: number;
  /** Why this user cannot open it. Aravis does not list such a camera. */
  problem: Phrase | null;
}

/** The class and subclass of a USB3 Vision interface. */
const USB3_VISION = { class: 'ef', subclass: '05' };
const RULE = 'resources/udev/70-sightline-usb3-vision.rules';

/** Empty for what is absent, as all of sysfs is on other systems. */
export function readAttribute(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8').trim();
  } catch {
    return '';
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function whyClosed(camera: string, node: string, packageFolder: string): Phrase | null {
  try {
    accessSync(node, constants.R_OK | constants.W_OK);
    return null;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') {
      return phrase(
        'genicam.usb-no-node',
        'The USB3 camera {camera} is plugged in, but {node} is missing. If the station runs in a container or sandbox, give that access to /dev/bus/usb.',
        { camera, node },
      );
    }
    return phrase(
      'genicam.usb-no-rights',
      'The USB3 camera {camera} is plugged in, but the station has no right to open it. As root, copy the udev rule {rule} to /etc/udev/rules.d, then plug the camera in again. A station that runs as a service also needs its user in the group video.',
      { camera, rule: join(packageFolder, RULE) },
    );
  }
}

/** `root` holds `sys` and `dev`. */
export function usbCameras(packageFolder: string, root = '/'): UsbCamera[] {
  const devices = join(root, 'sys/bus/usb/devices');
  // An interface is named after its device: 2-1:1.0 belongs to 2-1.
  const names = namesIn(devices)
    .filter((name) => readAttribute(devices, name, 'bInterfaceClass') === USB3_VISION.class)
    .filter((name) => readAttribute(devices, name, 'bInterfaceSubClass') === USB3_VISION.subclass)
    .map((name) => name.replace(/:.*/, ''));
  return [...new Set(names)].map((name) => {
    const told = (attribute: string): string => readAttribute(devices, name, attribute);
    const vendor = told('manufacturer') || told('idVendor');
    const model = told('product') || told('idProduct');
    const [serial, bus] = [told('serial'), told('busnum')];
    const node = join(root, 'dev/bus/usb', bus.padStart(3, '0'), told('devnum').padStart(3, '0'));
    return {
      vendor,
      model,
      serial,
      bus: Number(bus),
      busMegabits: Number(readAttribute(devices, `usb${bus}`, 'speed')),
      problem: whyClosed([vendor, model, serial].join(' ').trim(), node, packageFolder),
    };
  });
}
