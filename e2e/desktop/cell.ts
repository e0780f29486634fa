// What stands around the station in these tests: a PLC, cameras and small recipes.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from '@playwright/test';
import sharp from 'sharp';
import { Plc } from '../../src/main/cli/plc.ts';
import { writeFiles } from '../../test/files.ts';

/** For an image, so that a busy machine rejects no part. */
export const PATIENCE_MS = 25_000;

export const TRIGGERED_CAMERA = {
  type: 'simulated-camera',
  name: 'Top',
  params: { trigger_mode: 'On', width: 256, height: 256 },
};

/** It passes any image. */
export const INSPECTION = {
  type: 'inspection',
  name: 'Check',
  params: { tools: { lamp: { type: 'brightness' } }, timeout_ms: PATIENCE_MS },
};

export async function openWithModbus(desktop) {
  writeFiles(desktop.station.dataFolder, { 'config/plc.yaml': 'modbus: { socket: 127.0.0.1:0 }' });
  await desktop.open();
  await expect(desktop.panel.recipe).toContainText('Flange DN40');
}

/** Makes a recipe of these devices, and runs it. */
export async function runRecipe(station, id, devices) {
  await station.api('POST', '/recipes', { id, title: id, devices });
  await station.api('POST', `/recipes/${id}/activate`, {});
}

export async function connectPlc(station) {
  const address = async () =>
    (await station.api('GET', '/links')).find(({ name }) => name === 'modbus')?.address ?? '';
  await expect.poll(address).toMatch(/:[1-9]/);
  const plc = new Plc();
  await plc.connect({ host: '127.0.0.1', port: Number((await address()).split(':')[1]) });
  return plc;
}

/** A camera that answers snapshots over HTTP, each once `allows(request)` has resolved. */
export async function startWebCamera(allows) {
  const create = { width: 64, height: 64, channels: 3, background: 'grey' };
  const image = await sharp({ create }).png().toBuffer();
  const server = createServer(async (request, response) => {
    if (await allows(request)) response.end(image);
    else response.writeHead(401).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/image.png`, stop: () => server.close() };
}
