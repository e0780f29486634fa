import { Actors, cameraType, defineExtension, phrase, StationError, z } from '../../../sdk.ts';
import { connectUrl } from './camera.ts';
import { address, moveLogin, sourceOf, stream } from './params.ts';
import type { SeenImages } from './repeats.ts';
import { withPasswordMasked } from './request.ts';

const TYPE = 'my_camera';

function onlyCamera(actors: Actors, wanted: string | undefined): string {
  const ids = actors
    .statuses()
    .filter(({ id, type }) => type === TYPE && id === (wanted ?? id))
    .map(({ id }) => id);
  if (ids.length === 1) return ids[0] as string;
  throw new StationError(
    'unknown_device',
    ids.length === 0
      ? phrase('my-camera.none', 'The active recipe has no such my_camera device.')
      : phrase(
          'my-camera.several',
          'The active recipe has several my_camera devices. Give the id of one.',
        ),
  );
}

/** The URL camera under the name and route that Pilatus's example recipes use. */
export default defineExtension('my_camera', (station) => {
  const seen: SeenImages = new Map();
  /** By device. A camera that cannot be reached takes no messages, but it still has its URL. */
  const urls = new Map<string, string>();
  const camera = cameraType({
    type: TYPE,
    title: 'URL camera (my_camera)',
    description: 'A URL camera with the usual interval and timeout.',
    offered: false,
    params: z.strictObject({ ...address, ...stream }),
    migrate: moveLogin,
    identify: (params) => ({ name: JSON.stringify(params), exclusive: false }),
    connect: (params, host) => connectUrl(sourceOf(params), host, seen),
  });
  const start: typeof camera.start = (context) => {
    urls.set(context.id, context.params.url);
    return camera.start({
      ...context,
      onParams: (apply) =>
        context.onParams(async (params, handling) => {
          await apply(params, handling);
          urls.set(context.id, params.url);
        }),
    });
  };
  station.device({ ...camera, start });

  station.route({
    method: 'GET',
    path: '/image_url',
    summary: 'Get the URL of a my_camera device, without its login',
    role: 'viewer',
    input: z.strictObject({ device_id: z.guid().toLowerCase().optional() }),
    output: z.string(),
    produces: 'text/plain; charset=utf-8',
    needs: { actors: Actors },
    handle: ({ actors, input }) =>
      withPasswordMasked(urls.get(onlyCamera(actors, input.device_id)) ?? ''),
  });
});
