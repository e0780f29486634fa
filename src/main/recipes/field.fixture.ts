import { downloaded, upload } from '../../../test/transfers.ts';
import { defineExtension, z } from '../sdk.ts';
import { Catalog } from './catalog.ts';
import { lampStation, lamps } from './lamp.fixture.ts';

/** A type that takes any params, and has one secret. */
const anything = defineExtension('anything', (station) => {
  station.device({
    type: 'anything',
    params: z.looseObject({ password: z.string().optional().meta({ secret: true }) }),
    start: () => [],
  });
});

/** A station of lamps, with what a technician does to it. */
export async function fieldStation({ extensions = [], ...options } = {}) {
  const { hardware, extension } = lamps();
  const station = await lampStation({
    extensions: [extension, anything, ...extensions],
    ...options,
  });
  const { call } = station;
  const { rows } = await station.services.get(Catalog);
  const withUpload = async (name, content, input, file) => {
    const id = await upload(call, content, file);
    return call(name, { upload: id, ...input }).finally(() => call('transfers.end', { id }));
  };
  return {
    ...station,
    rows,
    hardware,
    lit: () => Object.fromEntries(hardware.lit),
    deviceId: (id, at = 0) => (rows.get(id).draft ?? rows.get(id).devices)[at].id,
    edit(id, field, value, at = 0) {
      return call('draft.editDevice', {
        deviceId: this.deviceId(id, at),
        changes: [{ path: [field], value }],
      });
    },
    putFile: (deviceId, path, content) => withUpload('draft.putFile', content, { deviceId, path }),
    async export(ids, format = 'slrecipe') {
      const { download, notices } = await call('recipes.export', { ids, format });
      return Object.assign(await downloaded(call, download), { notices });
    },
    preview: (content, file) => withUpload('imports.preview', content, {}, file),
    import: (content, choices = {}, file?) => withUpload('imports.apply', content, choices, file),
    backUp: async (input = {}) => downloaded(call, (await call('backups.create', input)).download),
    restore: (content, input = {}) =>
      withUpload('backups.restore', content, input, 'cell.slbackup'),
    /** All that a recipe carries from one station to another. */
    carried: () =>
      rows.list().map(({ id }) => {
        const { title, number, tags, created, devices } = rows.get(id);
        return { id, title, number, tags, created, devices };
      }),
    everything: () => ({
      active: rows.activeId,
      recipes: rows
        .list()
        .map(({ id }) => [rows.get(id), rows.history(id), rows.setAside.list(id)]),
      variables: rows.variables(),
    }),
  };
}
