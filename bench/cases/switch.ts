// From the call that switches recipe to the first frame that shows the new exposure.
import { setTimeout as sleep } from 'node:timers/promises';
import { sdk, unstable, withStation } from '../built.ts';
import { compared, median, millisecondsOf, type Row } from '../measure.ts';
import { startFakeCamera } from '../needs.ts';

const FRAME_MS = 1000 / 30;
const SWITCHES = 1000;
/** One switch says little, as it may begin anywhere between two frames. */
const SAMPLE = 60;
/** The fake's ramp ends well below this grey at one exposure, and well above it at the other. */
const BETWEEN = 160;
const EXPOSURES = { dim: 2500, bright: 7500 };

const recipes = Object.entries(EXPOSURES).map(([id, ExposureTime]) => {
  const features = { Width: 1920, Height: 1080, AcquisitionFrameRate: 30, ExposureTime };
  const params = { address: '127.0.0.1', features };
  return { id, title: id, devices: [{ type: 'genicam-camera', name: 'Fake', params }] };
});

export async function measure(): Promise<Row[]> {
  const fake = await startFakeCamera();
  return withStation({ recipes }, async ({ services, call }) => {
    const actors = await services.get(sdk.Actors);
    const connections = await services.get(unstable.OpenCameras);
    const devices = await services.get(unstable.Runtime);
    let switches = 0;

    const timeSwitch = async (before?: () => Promise<void>): Promise<number> => {
      const id = ++switches % 2 ? 'bright' : 'dim';
      const old = actors.statuses()[0]?.id;
      const brightest = Promise.withResolvers<number>();
      const stop = actors.subscribe(sdk.CameraFrames, ({ image }, from) => {
        if (from !== old) brightest.resolve(Math.max(...image.data.subarray(0, 512)));
      });
      // The golden ratio spreads the starts evenly over a frame period.
      await sleep(((switches * 0.618_034) % 1) * FRAME_MS);
      const time = await millisecondsOf(async () => {
        await before?.();
        await Promise.all([call('recipes.activate', { id }), brightest.promise]);
      });
      stop();
      if ((await brightest.promise) > BETWEEN !== (id === 'bright'))
        throw new Error(`The first frame after switch ${switches} has the old exposure.`);
      return time;
    };
    const stopEverything = async (): Promise<void> => {
      await devices.stopAll();
      await connections.closeAll();
    };

    const [own, cold]: [number[], number[]] = [[], []];
    while (own.length < SWITCHES) own.push(await timeSwitch());
    while (cold.length < 12) cold.push(await timeSwitch(stopEverything));
    const times: [number, number] = [median(own.slice(9)), median(cold.slice(1))];
    const aging: [number, number] = [median(own.slice(-SAMPLE)), median(own.slice(9, 9 + SAMPLE))];
    const isQuick = (ratio: number): boolean => ratio < 1 && times[0] <= 3 * FRAME_MS;
    return [
      compared('Recipe switch to first frame', times, 'ms', 'below 1, at most 100 ms', isQuick),
      compared('The 1,000th switch to the 10th', aging, 'ms', 'at most 1.2', (r) => r <= 1.2),
    ];
  }).finally(() => fake.kill());
}
