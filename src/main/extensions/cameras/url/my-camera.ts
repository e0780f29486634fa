import { Actors, cameraType, defineExtension, handle, message, z } from '../../../sdk.ts';
import { connectUrl } from './camera.ts';
import { address, moveLogin, sourceOf, stream } from './params.ts';
import type { SeenImages } from './repeats.ts';
import { withPasswordMasked } from './request.ts';

const GetImageUrl = message<null, string>('my_camera.get-image-url');

/** The URL camera under the name and route that Pilatus's example recipes use. */
export default defineExtension('my_camera', (station) => {
  const seen: SeenImages = new Map();
  station.device(
    cameraType({
      type: 'my_camera',
      title: 'URL camera (my_camera)',
      description: 'A URL camera with the usual interval and timeout.',
      offered: false,
      params: z.strictObject({ ...address, ...stream }),
      migrate: moveLogin,
      identify: (params) => ({ name: JSON.stringify(params), exclusive: false }),
      connect: (params, host) => connectUrl(sourceOf(params), host, seen),
      handlers: (params) => [handle(GetImageUrl, () => withPasswordMasked(params().url))],
    }),
  );

  station.route({
    method: 'GET',
    path: '/image_url',
    summary: 'Get the URL of a my_camera device, without its login',
    role: 'viewer',
    input: z.strictObject({ device_id: z.guid().toLowerCase().optional() }),
    output: z.string(),
    produces: 'text/plain; charset=utf-8',
    needs: { actors: Actors },
    handle: ({ actors, input, signal }) =>
      actors.ask(GetImageUrl, null, { deviceId: input.device_id, signal }),
  });
});
