import { expect, onTestFinished } from 'vitest';
import { CameraRelay, RELAY_ADDRESS } from '../../../../../test/camera-relay.ts';
import { FakeCamera, needAravis } from '../../../../../test/fake-camera.ts';
import { Plc } from '../../../cli/plc.ts';
import { startCameras } from '../../../imaging/station.fixture.ts';
import { inspection, links } from '../../../line/extension.ts';
import results from '../../../results/extension.ts';
import modbus from '../../links/modbus/index.ts';
import tools from '../../tools/index.ts';
import genicam from './index.ts';

export const SOFTWARE = { TriggerMode: 'On', TriggerSource: 'Software' };
export const BARRIER = { TriggerMode: 'On', TriggerSource: 'Line0' };
/** No part has it. */
const EMPTY_BELT = 255;

/** Odd parts are good and even ones bad, and no two within 200 of each other look the same. */
export const greyOf = (partId) => (partId % 2) * 100 + ((partId >> 1) % 100);

/** A small image of the relayed camera, which passes at a grey level from 100 to 199. */
export function recipe(features, { camera = {}, check = {} } = {}) {
  const lamp = { type: 'brightness', name: 'Lamp', limits: { mean: { min: 100, max: 199 } } };
  return [
    {
      type: 'genicam-camera',
      params: {
        address: RELAY_ADDRESS,
        features: { Width: 64, Height: 32, ...features },
        ...camera,
      },
    },
    {
      type: 'inspection',
      name: 'Check',
      params: { tools: { lamp }, outputs: ['lamp.mean'], images: 'none', ...check },
    },
  ];
}

/** Whose image a part was judged on, by what the PLC was shown. */
export function imageOf({ partId, pass, measurements: [grey] }) {
  if (grey === greyOf(partId) && pass === (partId % 2 === 1)) return 'own';
  return Number.isFinite(grey) || pass ? `other (${grey})` : 'none';
}

/** Aravis's fake camera behind a relay, a station with Modbus, and a PLC that has yet to connect. */
export async function startRelayedLine(skip, recipes, { description, ...behaviour } = {}) {
  needAravis(skip);
  const fake = new FakeCamera();
  const relay = Object.assign(new CameraRelay(), behaviour);
  onTestFinished(() => Promise.all([fake.kill(), relay.close()]));
  await Promise.all([fake.start({ description }), relay.start()]);
  const extensions = [genicam, inspection, tools, results, links, modbus];
  const flags = { modbus: { socket: '127.0.0.1:0', heartbeat_seconds: 60 } };
  const station = await startCameras(extensions, recipes, { flags });
  const states = () => station.actors.statuses().map(({ state }) => state);
  const runs = () => expect.poll(states).toEqual(['running', 'running']);
  await runs();
  const [link] = await station.client.call('links.list', {});
  const plc = new Plc();
  onTestFinished(() => plc.close());
  await plc.connect({ host: '127.0.0.1', port: Number(link.address.split(':')[1]) });

  let partId = 0;
  const inspect = async () => {
    await plc.until('trigger ready', ({ triggerReady }) => triggerReady);
    relay.show(greyOf(++partId));
    return plc.inspect(partId);
  };
  return {
    ...station,
    fake,
    relay,
    plc,
    runs,
    inspect,
    /** Whose image each of the next parts was judged on. */
    async imagesOf(count) {
      const images = [];
      while (images.length < count) images.push(imageOf(await inspect()));
      return images;
    },
    /** Resolves once the station has noticed what `cause` did, and has the camera back. */
    async loseCamera(cause) {
      const { restarts } = station.device();
      await cause();
      await expect.poll(() => station.device().restarts).toBeGreaterThan(restarts);
      await runs();
    },
    /** The PLC lets go, somebody taps the camera's own Trigger, and the PLC goes on at once. */
    async tap() {
      await plc.write({ enable: false });
      relay.show(EMPTY_BELT);
      const taken = relay.taken;
      await station.command('trigger');
      await expect.poll(() => relay.taken, { interval: 1 }).toBeGreaterThan(taken);
      await plc.write({ enable: true });
    },
  };
}
