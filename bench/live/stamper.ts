// An extension with a camera that replays frames, and stamps each with its time.
import { readFileSync } from 'node:fs';
import { cameraType, defineExtension, Frames, z } from 'sightline/sdk';
import type { CameraConnection, CameraHost } from '../../src/main/sdk.ts';
import { sharedClock } from '../measure.ts';
import { writeStamp } from './stamp.ts';

export interface StamperParams {
  /** Each holds the pixels of one Mono8 frame. */
  files: string[];
  width: number;
  height: number;
  rate: number;
}

/** As a real camera does, it costs one copy of each frame. */
async function connect(params: StamperParams, host: CameraHost): Promise<CameraConnection> {
  const { files, width, height, rate } = params;
  const images = files.map((file) => ({
    width,
    height,
    format: 'Mono8',
    data: readFileSync(file),
  }));
  const frames = await host.services.get(Frames);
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

const camera = cameraType({
  type: 'stamper',
  title: 'Stamping camera',
  params: z.strictObject({
    files: z.array(z.string()),
    width: z.int(),
    height: z.int(),
    rate: z.number(),
  }),
  connect,
  identify: () => ({ name: 'stamper', exclusive: false }),
});

export default defineExtension('stamper', (station) => station.device(camera));
