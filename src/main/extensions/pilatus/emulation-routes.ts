import { setTimeout as delay } from 'node:timers/promises';
import { reasonOf, z } from '../../sdk.ts';
import { DeviceId, Name, type RawRequest, type RawRoute } from '../../unstable.ts';
import { findDevice, isEmulation } from './devices.ts';
import type { Parts } from './parts.ts';
import { checked, editOf, json, jsonBody, Refusal, route } from './wire.ts';

const Recording = z.object({
  source_id: DeviceId,
  max_size_mb: z.int().min(1).max(100_000).nullish(),
});
const LOOK_EVERY_MS = 100;

async function record(request: RawRequest): Promise<void> {
  const { call, params, signal } = request;
  const { source_id: deviceId, max_size_mb } = jsonBody(request, Recording).value;
  const name = checked(Name, params.name, 400);
  await call('collections.record', { name, deviceId, limitMb: max_size_mb ?? 100 });
  for (;;) {
    const { recording } =
      (await call('collections.list', {})).find((found) => found.name === name) ?? {};
    if (recording?.state === 'failed') throw new Refusal(400, recording.reason ?? '');
    if (recording?.state !== 'recording') return;
    await delay(LOOK_EVERY_MS, undefined, { signal });
  }
}

/** A collection is the device's own files in a folder of that name, and the station's of that name. */
export function emulationRoutes({ actors, codecs, files, recipes }: Parts): RawRoute[] {
  const deviceOf = (request: RawRequest): string => findDevice(actors, request, isEmulation).id;
  const ownCollections = (deviceId: string): string[] =>
    files.list(deviceId).flatMap((path) => (path.includes('/') ? path.split('/', 1) : []));
  const stations = async ({ call }: RawRequest): Promise<string[]> =>
    (await call('collections.list', {})).map(({ name }) => name);
  const base = '/pilatus-emulation-camera';
  return [
    route(`GET ${base}/collection`, 'viewer', async (request) =>
      json([...new Set([...ownCollections(deviceOf(request)), ...(await stations(request))])]),
    ),
    route(`DELETE ${base}/collection/:name`, 'engineer', async (request) => {
      const [deviceId, name] = [deviceOf(request), checked(Name, request.params.name, 400)];
      const isOwn = ownCollections(deviceId).includes(name);
      if (isOwn)
        request.audit(
          'draft.removeFile',
          await recipes.removeFiles(editOf(request, deviceId), name),
        );
      if (!isOwn || (await stations(request)).includes(name))
        await request.call('collections.delete', { name });
    }),
    route(`POST ${base}/collection/:name/:image`, 'engineer', async (request) => {
      const edit = editOf(request, deviceOf(request));
      const [name, stem] = [request.params.name, request.params.image].map((text) =>
        checked(Name, text, 400),
      );
      const image = await codecs.decode(request.body, request.signal).catch((error: unknown) => {
        throw new Refusal(400, `The body is no image. ${reasonOf(error)}`);
      });
      request.audit(
        'draft.putFile',
        await recipes.putFile(edit, `${name}/${stem}.png`, await codecs.encodePng(image)),
      );
    }),
    route(`PUT ${base}/toggle_pause`, 'operator', async (request) => {
      const deviceId = deviceOf(request);
      const { commands } = await request.call('cameras.state', { deviceId });
      const command = commands.some(({ name }) => name === 'resume') ? 'resume' : 'pause';
      await request.call('cameras.command', { deviceId, command });
    }),
    route(`PUT ${base}/:device_id/record/:name`, 'engineer', (request) => {
      deviceOf(request);
      return record(request);
    }),
  ];
}
