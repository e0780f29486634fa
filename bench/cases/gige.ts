// Complete frames a second from Aravis's fake camera, which is asked for more than it can send.
import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { sdk, withStation } from '../built.ts';
import { compared, inTurns, median, type Row } from '../measure.ts';
import { startFakeCamera } from '../needs.ts';

const [WARM_UP_SECONDS, SECONDS] = [2, 5];
const features = { Width: 1920, Height: 1080, AcquisitionFrameRate: 1000 };

function ours(): Promise<number> {
  const params = { address: '127.0.0.1', features };
  const recipes = [{ title: 'GigE', devices: [{ type: 'genicam-camera', name: 'Fake', params }] }];
  return withStation({ recipes }, async ({ services }) => {
    const first = Promise.withResolvers<void>();
    let frames = 0;
    (await services.get(sdk.Actors)).subscribe(sdk.CameraFrames, ({ image }) => {
      frames += Number(image.data.length === features.Width * features.Height);
      first.resolve();
    });
    await first.promise;
    await sleep(1000 * WARM_UP_SECONDS);
    const rates = [];
    while (rates.length < SECONDS) {
      const [before, start] = [frames, performance.now()];
      await sleep(1000);
      rates.push((1000 * (frames - before)) / (performance.now() - start));
    }
    return median(rates);
  });
}

/** With the socket buffer and the packet size found as we find them. */
async function peer(): Promise<number> {
  const { stdout } = await promisify(execFile)('arv-camera-test-0.8', [
    '--name=127.0.0.1',
    '--auto',
    '--packet-size-adjustment=always',
    `--width=${features.Width}`,
    `--height=${features.Height}`,
    `--frequency=${features.AcquisitionFrameRate}`,
    `--duration=${WARM_UP_SECONDS + SECONDS}`,
  ]);
  const rates = [...stdout.matchAll(/(\d+) frames?\/s/g)].map(([, rate]) => Number(rate));
  return median(rates.slice(WARM_UP_SECONDS));
}

export async function measure(): Promise<Row[]> {
  const fake = await startFakeCamera();
  try {
    const rates = await inTurns(3, ours, peer);
    const name = 'GigE frames delivered, 1920x1080';
    return [compared(name, rates, 'frames/s', 'at least 0.9', (ratio) => ratio >= 0.9)];
  } finally {
    await fake.kill();
  }
}
