import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cameraAdvice } from '../../alarms/camera-advice.ts';
import { discover } from './helper/discovery.ts';
import { openDevice } from './helper/open.ts';
import { usbPort } from './helper/ports.ts';
import { usbCameras } from './helper/usb.ts';
import { lackingCamera } from './replacement.ts';

// Root may open any file, so the rights are judged as they are for a user who owns none.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const accessSync = (path, mode) => {
    if ((fs.statSync(path).mode & mode) !== mode)
      throw Object.assign(new Error('EACCES'), { code: 'EACCES' });
  };
  return { ...fs, accessSync };
});

const PACKAGE = resolve(import.meta.dirname, '../../../../..');
/** Aravis passes over a camera that it cannot open. */
const blind = { list: { update() {}, count: () => 0 }, device: { open: () => null } };

/** A webcam and a USB3 Vision camera, whose node has these rights. */
function plugIn(rights) {
  const root = mkdtempSync(join(tmpdir(), 'sightline-sysfs-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  };
  const devices = {
    usb2: { speed: 5000 },
    '2-1': { manufacturer: 'Basler', product: 'acA1920', serial: '4711', busnum: 2, devnum: 13 },
    '2-1:1.0': { bInterfaceClass: 'ef', bInterfaceSubClass: '05' },
    '2-1:1.1': { bInterfaceClass: 'ef', bInterfaceSubClass: '05' },
    '2-2': { product: 'Webcam', bDeviceClass: 'ef', busnum: 2, devnum: 14 },
    '2-2:1.0': { bInterfaceClass: '0e', bInterfaceSubClass: '01' },
    '2-3:1.0': { bInterfaceClass: 'ef', bInterfaceSubClass: '04' },
  };
  for (const [device, attributes] of Object.entries(devices))
    for (const [name, value] of Object.entries(attributes))
      write(`sys/bus/usb/devices/${device}/${name}`, value);
  if (rights) {
    write('dev/bus/usb/002/013', '');
    chmodSync(join(root, 'dev/bus/usb/002/013'), rights);
  }
  return usbCameras(PACKAGE, root);
}

function refusalOf(target, usb) {
  try {
    openDevice(blind, target, usb);
  } catch (error) {
    return error;
  }
}

test('a USB3 camera without rights is listed, with a rule that is shipped', () => {
  const found = discover(blind, plugIn(0o664));
  expect(found).toMatchObject([{ serial: '4711', model: 'acA1920', protocol: 'USB3Vision' }]);
  const [, rule] = /Basler acA1920 4711 .* udev rule (.*) to \/etc/.exec(found[0].problem);
  expect(existsSync(rule)).toBe(true);
  const device = { type: 'genicam-camera', params: { serial: '4711' } };
  expect(lackingCamera(device, found).text).toBe(found[0].problem);
});

test.for([{ serial: '4711' }, { serial: 'another' }, {}, { id: 'Basler-4711' }])(
  'opening %j names the rights, and neither it nor its alarm a cable',
  (target) => {
    const { message, phrase } = refusalOf(target, plugIn(0o664));
    expect(message).toContain('no right to open it');
    expect(message + cameraAdvice(phrase).text).not.toContain('cable');
  },
);

test('a camera with rights is left to Aravis, and a missing node has its own cure', () => {
  const usb = plugIn(0o666);
  expect(discover(blind, usb)).toEqual([]);
  expect(refusalOf({ serial: '4711' }, usb).message).toContain('cable');
  expect(usbPort(usb[0])).toEqual({ name: 'USB 2', bytesPerSecond: 380e6 });
  expect(plugIn(null)[0].problem.text).toContain('container');
  expect(usbCameras(PACKAGE, '/nowhere')).toEqual([]);
});
