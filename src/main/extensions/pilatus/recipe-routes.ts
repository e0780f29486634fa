import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { z } from '../../sdk.ts';
import {
  Name,
  nextId,
  parseVariables,
  type RawRequest,
  type RawResponse,
  type RawRoute,
} from '../../unstable.ts';
import type { Parts } from './parts.ts';
import { attachment, checked, editOf, jsonBody, jsonText, route, transactionKey } from './wire.ts';

const Meta = z.strictObject({
  new_id: Name,
  tags: z.array(Name).refine((tags) => new Set(tags).size === tags.length, 'A tag is given twice'),
});
const ParamsUpdate = z.object({
  parameters: z.json(),
  variables: z.record(Name, z.union([z.string(), z.number()])),
});
const PendingChanges = z.enum(['deny', 'discard', 'commit']).nullable();
const Flag = z.enum(['true', 'false']).nullable();

async function activeId({ call }: RawRequest): Promise<string> {
  return (await call('station.status', {})).activeRecipe?.id ?? '';
}

async function freeId({ call }: RawRequest, wanted: string): Promise<string> {
  const ids = new Set((await call('recipes.list', {})).map(({ id }) => id));
  return nextId(wanted, (id) => ids.has(id));
}

export function recipeRoutes({ recipes, transfers }: Parts): RawRoute[] {
  const withId = ({ id }: { id: string }): RawResponse =>
    jsonText(`[${JSON.stringify(id)},${recipes.recipe(id)}]`);
  return [
    route('GET /recipe/get_all', 'viewer', () => jsonText(recipes.state())),
    {
      socket: '/api/recipe/stream',
      role: 'viewer',
      accept: () => (socket) =>
        socket.on(
          'close',
          recipes.onSaved(() => socket.send(transactionKey.getStore() ?? randomUUID())),
        ),
    },
    route('GET /recipe/start/:id', 'viewer', () => ({
      status: 405,
      headers: { allow: 'PUT' },
      body: 'A recipe is started with PUT.',
    })),
    route('PUT /recipe/start/:id', 'operator', async ({ call, params: { id = '' }, query }) => {
      const choice = checked(PendingChanges, query.get('pending_changes'), 400) ?? 'deny';
      await call('recipes.activate', { id, draft: choice === 'deny' ? undefined : choice });
    }),
    route('PUT /recipe/new_default', 'engineer', async (request) => {
      const id = await freeId(request, 'default');
      return withId(await request.call('recipes.create', { id, title: id }));
    }),
    route('PUT /recipe/commit', 'engineer', async (request) => {
      await request.call('draft.commit', { id: await activeId(request) });
    }),
    route('PUT /recipe/restore', 'engineer', async (request) => {
      await request.call('draft.discard', { id: await activeId(request) });
    }),
    route('PUT /recipe/:id/meta', 'engineer', async (request) => {
      const { new_id: newId, tags } = jsonBody(request, Meta).value;
      const { id, title, version } = await request.call('recipes.get', {
        id: request.params.id ?? '',
      });
      await request.call('recipes.update', {
        id,
        newId,
        tags,
        title: title === id ? newId : title,
        ifVersion: version,
      });
    }),
    route('PUT /recipe/:id/clone', 'engineer', async (request) => {
      const { id = '' } = request.params;
      const newId = await freeId(request, id);
      return withId(await request.call('recipes.duplicate', { id, newId, title: newId }));
    }),
    route('DELETE /recipe/:id', 'engineer', async ({ call, params: { id = '' } }) => {
      await call('recipes.delete', { id });
    }),
    route('PUT /recipe/:id/device/:device_id/params', 'engineer', async (request) => {
      const { fields } = jsonBody(request, ParamsUpdate).exact;
      const update = {
        params: fields.get('parameters')?.text ?? '',
        variables: parseVariables(fields.get('variables')?.text ?? '', 'The body'),
        committed: checked(Flag, request.query.get('committed'), 400) !== 'false',
      };
      request.audit('draft.editDevice', await recipes.setParams(editOf(request), update));
    }),
    route('PUT /recipe/:id/device/:device_id/name', 'engineer', async (request) => {
      const name = checked(Name, String(request.body), 422);
      request.audit('draft.renameDevice', await recipes.rename(editOf(request), name));
    }),
    route('PUT /recipe/:id/device/:device_id/committed', 'engineer', async (request) => {
      request.audit('draft.editDevice', await recipes.restoreParams(editOf(request)));
    }),
    route('GET /recipe/:id/export', 'technician', async (request) => {
      const { id = '' } = request.params;
      const drafts = id === (await activeId(request));
      const { download } = await request.call('recipes.export', {
        ids: [id],
        format: 'pilatusrecipe',
        drafts,
      });
      const content = createReadStream(transfers.get(download.id).path);
      return attachment(
        download.name,
        content.on('close', () => void transfers.end(download.id)),
      );
    }),
  ];
}
