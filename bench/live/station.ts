// A station of stamping cameras, in a process of its own, with the peer's server on the same frames.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { sdk, withStation } from '../built.ts';
import { serveMjpeg } from './mjpeg.ts';
import stamper from './stamper.ts';

const recipe = JSON.parse(process.argv[2] ?? '');

await withStation({ extensions: [stamper], recipes: [recipe] }, async (station) => {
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
