import { cameraType, Frames, handle, message, z } from 'sightline/sdk';

/** Answers with how many frames this kind of camera has delivered. */
export const CountFrames = message<null, number>('acme-camera.count-frames');

let delivered = 0;

/** Put the calls to your hardware into `connect`. This one draws moving stripes. */
export const camera = cameraType({
  type: 'acme-camera',
  title: 'acme-camera',
  description: 'A camera of our own.',
  // The Tune screen makes its form of this.
  params: z.strictObject({
    stripe: z
      .int()
      .min(2)
      .max(200)
      .default(40)
      .meta({ title: 'Stripe', unit: 'px', control: 'slider' }),
  }),
  // An edit that changes this name connects anew.
  identify: ({ stripe }) => ({ name: `stripes of ${stripe} px`, exclusive: false }),

  async connect({ stripe }, host) {
    const frames = await host.services.get(Frames);
    let timer: NodeJS.Timeout | undefined;
    const shoot = (): void => {
      const frame = frames.take({ width: 640, height: 480, format: 'Mono8' });
      const { data, width, height } = frame.image;
      delivered++;
      for (let x = 0; x < width; x++)
        data[x] = Math.floor((x + 4 * delivered) / stripe) % 2 ? 200 : 40;
      for (let y = 1; y < height; y++) data.copyWithin(y * width, 0, width);
      host.deliver(frame);
    };
    return {
      read: () => ({ features: [], commands: [], waiting: null, frameIntervalMs: 100 }),
      startStream() {
        timer = setInterval(shoot, 100);
      },
      close: () => clearInterval(timer),
    };
  },
  handlers: () => [handle(CountFrames, () => delivered)],
});
