// A station of stamping cameras, in a process of its own, with the peer's server on the same frames.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import type { CameraConnection, CameraHost } from '../../src/main/sdk.ts';
import { sdk, withStation } from '../built.ts';
import { sharedClock } from '../measure.ts';
import { flangeImage } from '../scenes.ts';
import { serveMjpeg } from './mjpeg.ts';
import { writeStamp } from './stamp.ts';

const { count, rate, size } = JSON.parse(process.argv[2] ?? '');
const images = [0, 1, 2, 3].map((frameNumber) => flangeImage(size, { frameNumber }));

/** As a real camera does, it costs one copy of each frame. */
async function connect(_: unknown, host: CameraHost): Promise<CameraConnection> {
  const frames = await host.services.get(sdk.Frames);
  let [timer, due, number]: [NodeJS.Timeout | undefined, number, number] = [undefined, 0, 0];
  const capture = (): void => {
    const time = sharedClock();
    const frame = frames.copy(images[number++ % images.length]);
    writeStamp(frame.image, time);
    host.deliver(frame);
    due = Math.max(due, time - 1000 / rate) + 1000 / rate;
    timer = setTimeout(capture, Math.max(0, due - sharedClock()));
  };
  return {
    read: () => ({ features: [], commands: [], waiting: null, frameIntervalMs: 1000 / rate }),
    startStream: capture,
    close: () => clearTimeout(timer),
  };
}

const camera = sdk.cameraType({
  type: 'stamper',
  title: 'Stamping camera',
  params: sdk.z.strictObject({}),
  connect,
  identify: () => ({ name: 'stamper', exclusive: false }),
});
const extensions = [sdk.defineExtension('stamper', (station) => station.device(camera))];
const devices = Array.from({ length: count }, (_, at) => ({
  type: 'stamper',
  name: `Camera ${at + 1}`,
  params: {},
}));

await withStation({ extensions, recipes: [{ title: 'Live', devices }] }, async (station) => {
  const actors = await station.services.get(sdk.Actors);
  const mjpeg = serveMjpeg(actors);
  await once(mjpeg, 'listening');
  const { port } = mjpeg.address() as AddressInfo;
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  // Each message asks for the main thread's delay since the last.
  process.on('message', () => {
    process.send?.(delay.percentile(99) / 1e6);
    delay.reset();
  });
  const streams = actors.statuses().map(({ id }) => `http://127.0.0.1:${port}/${id}`);
  process.send?.({ url: station.url, streams });
  await once(process, 'disconnect');
});
process.exit();
