import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DeviceFiles } from './device-files.ts';
import { fieldStation } from './field.fixture.ts';
import { lamp } from './lamp.fixture.ts';

const refused = (code, text = '') => ({ code, message: expect.stringContaining(text) });

test('a copy has new device ids, with references to them remapped and its files kept', async () => {
  const station = await fieldStation();
  const ring = station.deviceId('a');
  const params = { source: ring, [ring]: 1, text: `not ${ring}` };
  await station.call('draft.addDevice', { id: 'a', type: 'anything', name: '検査', params });
  await station.putFile(ring, 'taught/Prüfung.png', 'pattern');
  const copy = await station.call('recipes.duplicate', { id: 'a', title: 'نسخة' });

  const newRing = copy.devices[0].id;
  expect(copy).toMatchObject({ id: 'a_1', title: 'نسخة', number: 4, hasDraft: false });
  expect(newRing).not.toBe(ring);
  expect(copy.devices[2].params).toEqual({ source: newRing, [newRing]: 1, text: `not ${ring}` });
  const files = await station.services.get(DeviceFiles);
  expect(String(await files.read(newRing, 'taught/Prüfung.png'))).toBe('pattern');
  await expect(station.putFile(ring, 'TAUGHT', '')).rejects.toMatchObject(refused('conflict'));
  await expect(station.putFile(ring, '../x', '')).rejects.toMatchObject(refused('invalid_input'));
});

test('a deleted recipe comes back with its history and drafts, though its id was taken', async () => {
  const station = await fieldStation();
  await expect(station.call('recipes.delete', { id: 'a' })).rejects.toMatchObject(
    refused('conflict', 'is active'),
  );
  await station.edit('a', 'percent', 11);
  await station.call('draft.commit', { id: 'a', note: 'brighter' });
  await station.edit('a', 'percent', 12);
  await station.call('recipes.activate', { id: 'b', draft: 'set-aside' });
  const [switched] = (await station.call('audit.list')).entries;
  expect(switched.changes[1].summary.text).toBe('The open draft was set aside');
  const archive = await station.export(['a']);
  const { deletedId } = await station.call('recipes.delete', { id: 'a' });
  await station.import(archive);

  const back = await station.call('recipes.undelete', { deletedId });
  expect(back).toMatchObject({ id: 'a_1', number: 4, setAside: [{ revision: 2 }] });
  expect((await station.call('recipes.history', { id: 'a_1' }))[1].note).toBe('brighter');
  await station.call('draft.resume', { id: 'a_1', draftId: back.setAside[0].id });
  expect((await station.call('recipes.get', { id: 'a_1' })).devices[0].params).toEqual({
    percent: 12,
  });
  expect(await station.call('recipes.deleted')).toEqual([]);
});

test('an edit made on stale state is refused, and the other one stays', async () => {
  const station = await fieldStation();
  const { version: ifVersion, devices } = await station.active();
  const deviceId = devices[0].id;
  await station.set(70);
  const before = station.everything();
  const stale = {
    'draft.editDevice': { deviceId, changes: [{ path: ['percent'], value: 5 }] },
    'draft.renameDevice': { deviceId, name: 'x' },
    'draft.removeDevice': { deviceId },
    'draft.discardDevice': { deviceId },
    'draft.commit': { id: 'a' },
    'draft.discard': { id: 'a' },
    'recipes.update': { id: 'a', title: 'x' },
    'recipes.restore': { id: 'a', revision: 1 },
  };
  for (const [name, input] of Object.entries(stale)) {
    await expect(station.call(name, { ...input, ifVersion }), name).rejects.toMatchObject(
      refused('conflict', 'someone else'),
    );
  }
  expect(station.everything()).toEqual(before);
  expect(station.lit().ring).toBe(70);
});

test('a variable is checked against every recipe and reaches every running device', async () => {
  const station = await fieldStation();
  const set = (value, ifValue?) => station.call('variables.set', { name: 'level', value, ifValue });
  await set(40, null);
  for (const at of [0, 1]) await station.edit('a', 'percent', { __var: 'level' }, at);
  await set(60, 40);
  expect(station.lit()).toEqual({ ring: 60, bar: 60 });
  await expect(set(61, 40)).rejects.toMatchObject(refused('conflict', 'is 60 now'));
  await expect(set(13)).rejects.toMatchObject(refused('device_error'));
  expect(station.lit()).toEqual({ ring: 60, bar: 60 });

  await station.call('draft.discard', { id: 'a' });
  await station.edit('b', 'percent', { __var: 'level' });
  await expect(set(101)).rejects.toMatchObject(refused('invalid_params', '"b" cannot take'));
  expect(await station.call('variables.uses')).toEqual([
    { name: 'level', recipeId: 'b', recipe: 'b', device: 'spot', field: 'percent' },
  ]);
  await expect(station.call('variables.delete', { name: 'level' })).rejects.toMatchObject(
    refused('conflict', 'spot'),
  );
  expect(await station.call('variables.list')).toEqual({ level: 60 });
});

test('a device with two faults is repaired one field at a time, but never made worse', async () => {
  const station = await fieldStation();
  const [ring] = station.rows.get('b').devices;
  station.rows.saveDraft('b', [{ ...ring, params: '{"percent":500,"colour":1}' }]);
  await expect(station.edit('b', 'size', 1)).rejects.toMatchObject(refused('invalid_params'));
  await station.edit('b', 'colour', undefined);
  await station.edit('b', 'percent', 5);
  await station.call('draft.commit', { id: 'b' });
  await station.call('recipes.activate', { id: 'b' });
  expect(station.lit()).toEqual({ spot: 5 });
});

test('two recipes compare by their devices of one name, with defaults filled in', async () => {
  const recipes = [
    { title: 'a', devices: [lamp('ring', 50), lamp('bar', 20)] },
    {
      title: 'b',
      devices: [
        { ...lamp('bar'), params: {} },
        { ...lamp('ring'), params: {} },
      ],
    },
  ];
  const station = await fieldStation({ recipes });
  expect(await station.call('recipes.compare', { id: 'a', toId: 'b' })).toMatchObject([
    { kind: 'title' },
    { kind: 'number' },
    { kind: 'order', old: ['ring', 'bar'], new: ['bar', 'ring'] },
    { kind: 'param', device: 'bar', field: 'percent', old: 20, new: 50 },
  ]);
});

test('after any operations, the store and the lamps agree with a simple model', async () => {
  const step = fc.record({
    op: fc.constantFrom(
      'edit',
      'add',
      'remove',
      'move',
      'rename',
      'discardOne',
      'discard',
      'commit',
      'restore',
      'activate',
      'duplicate',
      'delete',
      'undelete',
      'reimport',
    ),
    recipe: fc.nat(9),
    device: fc.nat(9),
    value: fc.integer({ min: 14, max: 99 }),
  });
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 25, maxLength: 40 }),
    async (steps) => {
      const station = await fieldStation({
        recipes: [{ title: 'a', devices: [lamp('ring', 10)] }],
      });
      const first = [{ key: 0, name: 'ring', percent: 10 }];
      const model = {
        active: 'a',
        recipes: new Map([['a', { revisions: [first], live: first }]]),
        deleted: [],
      };

      for (const [count, { op, value, ...picks }] of steps.entries()) {
        const id = [...model.recipes.keys()][picks.recipe % model.recipes.size];
        const recipe = model.recipes.get(id);
        const { live, revisions } = recipe;
        const committed = revisions.at(-1);
        const hasDraft = JSON.stringify(live) !== JSON.stringify(committed);
        const at = picks.device % live.length;
        const deviceId = live.length > 0 ? station.deviceId(id, at) : undefined;
        const name = `lamp ${count}`;
        const newRevision = (devices) =>
          Object.assign(recipe, { revisions: [...revisions, devices], live: devices });
        const drafting = (devices) => () => Object.assign(recipe, { live: devices });
        // Each gives the call, and its effect on the model unless it must be refused.
        const [call, input, effect] = {
          edit: () => [
            'draft.editDevice',
            { deviceId, changes: [{ path: ['percent'], value }] },
            deviceId && drafting(live.with(at, { ...live[at], percent: value })),
          ],
          add: () => [
            'draft.addDevice',
            { id, ...lamp(name, value) },
            drafting([...live, { key: count + 1, name, percent: value }]),
          ],
          remove: () => [
            'draft.removeDevice',
            { deviceId },
            deviceId && drafting(live.toSpliced(at, 1)),
          ],
          move: () => [
            'draft.moveDevice',
            { deviceId, position: 0 },
            deviceId && drafting([live[at], ...live.toSpliced(at, 1)]),
          ],
          rename: () => [
            'draft.renameDevice',
            { deviceId, name },
            deviceId && drafting(live.with(at, { ...live[at], name })),
          ],
          discardOne: () => [
            'draft.discardDevice',
            { deviceId },
            deviceId &&
              drafting(
                live.toSpliced(at, 1, ...committed.filter(({ key }) => key === live[at].key)),
              ),
          ],
          discard: () => ['draft.discard', { id }, drafting(committed)],
          commit: () => ['draft.commit', { id }, () => hasDraft && newRevision(live)],
          restore: () => [
            'recipes.restore',
            { id, revision: 1 + (value % revisions.length) },
            !hasDraft && (() => newRevision(revisions[value % revisions.length])),
          ],
          activate: () => [
            'recipes.activate',
            { id, draft: 'set-aside' },
            () => {
              for (const other of [recipe, model.recipes.get(model.active)])
                other.live = other.revisions.at(-1);
              model.active = id;
            },
          ],
          duplicate: () => [
            'recipes.duplicate',
            { id, newId: `r${count}` },
            () => model.recipes.set(`r${count}`, { revisions: [live], live }),
          ],
          delete: () => [
            'recipes.delete',
            { id },
            id !== model.active &&
              (({ deletedId }) => {
                model.deleted.push({ deletedId, id, recipe });
                model.recipes.delete(id);
              }),
          ],
          undelete: () => [
            'recipes.undelete',
            { deletedId: model.deleted[0]?.deletedId ?? 0 },
            model.deleted[0] &&
              (() => {
                const back = model.deleted.shift();
                model.recipes.set(back.id, back.recipe);
              }),
          ],
          reimport: () => [
            'import',
            { recipes: [{ id, choice: 'replace' }], replaceActive: true },
            () => newRevision(committed),
          ],
        }[op]();
        const outcome =
          call === 'import'
            ? station.import(await station.export([id]), input)
            : station.call(call, input);
        if (effect) effect(await outcome);
        else await expect(outcome).rejects.toThrow();

        const plain = (devices) =>
          devices.map(({ name, params, percent }) => [name, percent ?? params.percent]);
        const listed = await station.call('recipes.list');
        expect(listed.map(({ id }) => id).sort()).toEqual([...model.recipes.keys()].sort());
        for (const [id, { revisions, live }] of model.recipes) {
          const { revision, devices, committedDevices, active } = await station.call(
            'recipes.get',
            { id },
          );
          expect([revision, plain(devices), plain(committedDevices), active]).toEqual([
            revisions.length,
            plain(live),
            plain(revisions.at(-1)),
            id === model.active,
          ]);
        }
        const running = (await station.status()).devices.map(({ name }) => name);
        expect(running).toEqual(model.recipes.get(model.active).live.map(({ name }) => name));
      }
      await station.stop();
    },
  );
  await fc.assert(property, { numRuns: 12 });
});

test('a refused edit or deletion is audited under the title of its recipe', async () => {
  const station = await fieldStation();
  await expect(station.edit('a', 'percent', 'much')).rejects.toThrow();
  const { title } = await station.call('recipes.get', { id: 'a' });
  await expect(station.call('recipes.delete', { id: 'a', ifVersion: 99 })).rejects.toThrow();
  const { entries } = await station.call('audit.list');
  const failed = { outcome: 'failed', target: title };
  expect(entries.slice(0, 2)).toMatchObject([failed, failed]);
});
