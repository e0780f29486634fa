import { createReadStream } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from '../../sdk.ts';
import {
  filesBelow,
  type RawRequest,
  type RawResponse,
  type RawRoute,
  writeZip,
} from '../../unstable.ts';
import type { Parts } from './parts.ts';
import { attachment, checked, json, route } from './wire.ts';

const Extent = z.coerce.number().int().min(1).max(10_000).nullable();

async function logo({ environment }: Parts, { query }: RawRequest): Promise<RawResponse> {
  for (const extent of ['width', 'height']) checked(Extent, query.get(extent), 400);
  const { dataFolder, packageFolder } = environment;
  const own = (await readdir(dataFolder, { withFileTypes: true })).find(
    (entry) => entry.isFile() && entry.name.startsWith('logo'),
  );
  const body = await readFile(
    own ? join(dataFolder, own.name) : join(packageFolder, 'resources', 'logo.svg'),
  );
  return {
    type: /^<(\?xml|svg)/.test(String(body.subarray(0, 5)))
      ? 'image/svg+xml'
      : 'application/octet-stream',
    body,
  };
}

async function logs(
  { environment, transfers }: Parts,
  { signal }: RawRequest,
): Promise<RawResponse> {
  const folder = join(environment.dataFolder, 'logs');
  const { id, name } = await transfers.offer('logs.zip', (file) =>
    writeZip(file, async (zip) => {
      for (const path of await filesBelow(folder))
        await zip.add(path, { file: join(folder, path) }, { signal });
    }),
  );
  return attachment(
    name,
    createReadStream(transfers.get(id).path).on('close', () => void transfers.end(id)),
  );
}

export function stationRoutes(parts: Parts): RawRoute[] {
  return [
    route('GET /logs', 'engineer', (request) => logs(parts, request)),
    route('GET /logo', 'anyone', (request) => logo(parts, request)),
    route('DELETE /abort/:uuid', 'operator', ({ params }) => {
      checked(z.guid(), params.uuid, 400);
      return { status: 404, body: 'No request has this abort_id. No route takes one.' };
    }),
    route('GET /web/config', 'viewer', () => json({ web_component_locations: {} })),
    route('GET /pilatus-aravis/camera', 'engineer', async ({ call }) =>
      json(
        (await call('cameras.discover', {})).map(
          ({ id, physicalId, vendor, model, protocol, address }) => ({
            id,
            physical_id: physicalId,
            vendor,
            model,
            protocol,
            address,
          }),
        ),
      ),
    ),
    route('PUT /pilatus-aravis/camera/:identifier', 'engineer', () => ({
      status: 501,
      body: "A camera's IP address cannot be changed here. Use its maker's tool.",
    })),
  ];
}
