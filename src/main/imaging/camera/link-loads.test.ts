import { expect, test } from 'vitest';
import { cameraType, defineExtension, Frames, z } from '../../sdk.ts';
import { startCameras } from '../station.fixture.ts';

/** Each of its frames is a megabyte. */
const backend = {
  type: 'wired',
  title: 'Wired',
  params: z.strictObject({ port: z.string(), rate: z.number() }),
  identify: ({ port }) => ({ name: port, exclusive: false }),
  features: ({ rate }) => ({ AcquisitionFrameRate: rate }),
  async connect({ port }, host) {
    const frames = await host.services.get(Frames);
    const held = { Width: 1000, Height: 1000, PixelFormat: 'Mono8', AcquisitionFrameRate: 1 };
    return {
      read: () => ({
        features: Object.entries(held).map(([name, value]) => {
          return { name, title: name, type: name === 'PixelFormat' ? 'string' : 'float', value };
        }),
        commands: [],
        waiting: null,
        frameIntervalMs: 1000 / held.AcquisitionFrameRate,
        link: { bytesPerSecond: 125e6, port: { name: port, bytesPerSecond: 125e6 } },
      }),
      write(name, value) {
        held[name] = value;
      },
      startStream: () => host.deliver(frames.take({ width: 1, height: 1, format: 'Mono8' })),
    };
  },
};
const wired = defineExtension('wired', (station) => station.device(cameraType(backend)));
const on = (port) => ({ type: 'wired', params: { port, rate: 70 } });

test('cameras that together overload one link are warned, until one of them eases or goes', async () => {
  const { actors, edit, state, activate } = await startCameras([wired], {
    a: [on('eth0'), on('eth0'), on('eth1')],
    b: [on('eth0')],
  });
  const warnings = () => actors.statuses().map((device) => device.warnings);
  const overloaded = [expect.stringContaining('The cameras on eth0 together need more')];
  await expect.poll(warnings).toEqual([overloaded, overloaded, []]);
  await activate('b');
  await expect.poll(async () => (await state()).link?.usedByOthers).toBe(0);
  await activate('a');
  await expect.poll(warnings).toEqual([overloaded, overloaded, []]);
  await edit({ rate: 40 });
  await expect.poll(warnings).toEqual([[], [], []]);
  expect((await state()).link.usedByOthers).toBe(70e6);
});
