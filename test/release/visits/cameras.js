// Stored recipes at work: they must judge new parts as they did.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { until } from '../product.js';
import { copyData, steady } from './records.js';

/** The recipe has the URL camera's default params. */
export async function urlCamera(visit) {
  const image = readFileSync(join(visit.fixtures, 'data/results/images/0/4.png'));
  await using camera = createServer((_, response) => {
    response.writeHead(200, { 'content-type': 'image/png' }).end(image);
  }).listen(0, '127.0.0.1');
  await once(camera, 'listening');
  await copyData(visit);
  await using station = await visit.product.serve();
  await station.signIn();
  const value = `http://127.0.0.1:${camera.address().port}/image.png`;
  await station.ask('PUT /api/v1/variables/door_url', { value });
  await station.activate('door');
  return steady(await station.ask('POST /api/v1/inspection/trigger', { partId: 1 }));
}

/** What `sightline extension new` wrote. */
export async function scaffold(visit) {
  await copyData(visit, 'stripes');
  await using station = await visit.product.serve();
  await station.signIn();
  const devices = [{ type: 'stripes', name: 'Top', params: { stripe: 20 } }];
  await station.ask('POST /api/v1/recipes', { title: 'Striped', id: 'striped', devices });
  await station.activate('striped');
  await until('two frames', async () => (await station.ask('GET /api/stripes/frames')).frames > 1);
  const [{ id }] = (await station.ask('GET /api/v1/recipes/striped')).devices;
  const png = await station.ask(`GET /api/v1/cameras/${id}/snapshot`);
  const panel = await station.ask('GET /api/v1/extensions/stripes/panels/counter');
  return {
    extensions: await station.ask('GET /api/v1/extensions'),
    snapshot: { width: png.readUInt32BE(16), height: png.readUInt32BE(20) },
    panelHasHeading: JSON.stringify(panel).includes('Frames</h1>'),
  };
}
