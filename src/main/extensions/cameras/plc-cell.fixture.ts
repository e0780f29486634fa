import { expect, onTestFinished } from 'vitest';
import { Plc } from '../../cli/plc.ts';
import { startCameras } from '../../imaging/station.fixture.ts';
import { builtIn } from '../../library.ts';
import { defineExtension, ResultListener } from '../../sdk.ts';

export const [GOOD, BAD] = [150, 30];

/** A station with this camera, an inspection that passes the grey level `GOOD`, and a PLC on Modbus. */
export async function startPlcCell(camera, inspection = {}) {
  const results = [];
  const listener = defineExtension('listener', (station) => {
    station.contribute(ResultListener, { create: () => (result) => results.push(result) });
  });
  const lamp = { type: 'brightness', name: 'Lamp', limits: { mean: { min: 100, max: 200 } } };
  const check = { type: 'inspection', name: 'Check', params: { tools: { lamp }, ...inspection } };
  const cameras = builtIn('url-camera', 'my_camera', 'simulated-camera', 'file-camera');
  const station = await startCameras(
    [
      ...cameras,
      ...builtIn('inspection', 'tools', 'results', 'alarms', 'links', 'modbus'),
      listener,
    ],
    { part: [camera, check] },
    { flags: { modbus: { socket: '127.0.0.1:0' } } },
  );
  await expect
    .poll(async () => (await station.client.call('links.list', {}))[0].address)
    .toMatch(/:[1-9]/);
  const [link] = await station.client.call('links.list', {});
  const plc = new Plc();
  onTestFinished(() => plc.close());
  await plc.connect({ host: '127.0.0.1', port: Number(link.address.split(':')[1]) });
  return { ...station, plc, results };
}
