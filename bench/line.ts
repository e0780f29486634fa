import type { ServedStation } from '../e2e/station.ts';
import type { Plc } from '../src/main/cli/plc.ts';
import { writeFiles } from '../test/files.ts';

/** Starts the station with its Modbus link on, and connects the PLC that `sightline plc-sim` is. */
export async function startWithPlc(station: ServedStation): Promise<Plc> {
  writeFiles(station.dataFolder, { 'line.json': { modbus: { socket: '127.0.0.1:0' } } });
  await station.start();
  const links: { name: string; address: string }[] = await station.api('GET', '/links');
  const port = Number(links.find(({ name }) => name === 'modbus')?.address.split(':')[1]);
  const plc = new (await import('../src/main/cli/plc.ts')).Plc();
  await plc.connect({ host: '127.0.0.1', port });
  return plc;
}

/** Changes params of a recipe's first camera, and commits them. */
export async function setCamera(station: ServedStation, id: string, params: object): Promise<void> {
  const [camera] = (await station.api('GET', `/recipes/${id}`)).devices;
  const changes = Object.entries(params).map(([key, value]) => ({ path: [key], value }));
  await station.api('PATCH', `/devices/${camera.id}`, { changes });
  await station.api('POST', `/recipes/${id}/commit`, {});
}
