import type { RawRequest, RawResponse, RawRoute } from '../../unstable.ts';
import type { Parts } from './parts.ts';
import { deviceIdIn, editOf, json, route } from './wire.ts';

export function fileRoutes({ files, recipes }: Parts): RawRoute[] {
  const list = ({ params }: RawRequest): RawResponse => {
    const folder = (params['*'] ?? '').replace(/\/$/, '');
    const inFolder = (path: string): boolean => path.split('/').slice(0, -1).join('/') === folder;
    return json(files.list(deviceIdIn(params.device_id)).filter(inFolder));
  };
  return [
    route('GET /recipe/file/list/:device_id', 'viewer', list),
    route('GET /recipe/file/list/:device_id/*', 'viewer', list),
    route('GET /recipe/file/:device_id/*', 'engineer', async ({ params }) => ({
      type: 'application/octet-stream',
      body: await files.read(deviceIdIn(params.device_id), params['*'] ?? ''),
    })),
    route('PUT /recipe/file/:device_id/*', 'engineer', async (request) => {
      request.audit(
        'draft.putFile',
        await recipes.putFile(editOf(request), request.params['*'] ?? '', request.body),
      );
    }),
    route('DELETE /recipe/file/:device_id/*', 'engineer', async (request) => {
      request.audit(
        'draft.removeFile',
        await recipes.removeFiles(editOf(request), request.params['*'] ?? ''),
      );
    }),
  ];
}
