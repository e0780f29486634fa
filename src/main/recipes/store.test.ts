import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Name } from '../../shared/contract/recipes.ts';
import { Store } from '../core/store/store.ts';
import { Catalog } from './catalog.ts';
import { lampStation } from './lamp.fixture.ts';
import { suggestId } from './model.ts';

const signature = { author: null, note: '' };
const heading = { id: '12', title: '12', number: null, tags: ['line 2'] };
const camera = {
  id: '0b9f3c52-6d1e-4a77-9c08-5e2f41d7a6b3',
  type: 'not-installed-here',
  name: 'Top',
  params: '{"b":8000.0,"2":18446744073709551615,"1":{"__var":"cycle"}}',
  files: { 'good/a.png': 'ab'.repeat(32) },
};

test('all that a Pilatus recipe holds comes back unchanged after a restart', async () => {
  const first = await lampStation();
  const written = (await first.services.get(Catalog)).rows;
  const created = '2026-03-01T08:15:30.123456789Z';
  const other = { ...camera, id: '00000000-0000-0000-0000-000000000001', params: '[null,1e3]' };
  const draft = [{ ...camera, params: '"text"', restoreParams: '{"x":1.0}' }, other];
  written.create({ ...heading, created }, [camera, other], signature);
  written.saveDraft('12', draft);
  written.setVariable('cycle', '250.0');
  written.setVariable('label', '"007"');
  await first.stop();

  const { rows } = await (await lampStation({ dataFolder: first.dataFolder })).services.get(
    Catalog,
  );
  expect(rows.get('12')).toMatchObject({ ...heading, created, devices: [camera, other], draft });
  expect(Object.fromEntries(rows.variables())).toEqual({ cycle: '250.0', label: '"007"' });
});

test('a device id cannot be in two recipes, and the refused recipe leaves no trace', async () => {
  const { rows } = await (await lampStation()).services.get(Catalog);
  rows.create({ ...heading, created: '' }, [camera], signature);
  expect(() => rows.create({ ...heading, id: 'twin', created: '' }, [camera], signature)).toThrow(
    'is in the recipe "12"',
  );
  expect(rows.has('twin')).toBe(false);
});

test('revisions cannot be changed or deleted', async () => {
  const store = await (await lampStation()).services.get(Store);
  expect(() => store.sql("UPDATE revisions SET note = 'x'").run()).toThrow('cannot be changed');
  expect(() => store.sql('DELETE FROM revisions').run()).toThrow('cannot be deleted');
});

test('a new recipe gets an id from its title and the lowest free number', async () => {
  const { call } = await lampStation();
  await call('recipes.create', { title: 'Far', number: 5 });
  const title = "Größe'); DROP TABLE recipes; -- 法兰";
  expect(await call('recipes.create', { title })).toMatchObject({ title, number: 4 });
  expect(await call('recipes.create', { title: 'Fár' })).toMatchObject({ id: 'far_1', number: 6 });
  await expect(call('recipes.create', { title: 'x', number: 5 })).rejects.toThrow(
    '"Far" has the number 5',
  );
});

test('a suggested id is free and valid for Pilatus, whatever the title', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme', maxLength: 80, size: 'max' }), (title) => {
      const taken = new Set();
      for (let count = 0; count < 12; count++) {
        taken.add(Name.parse(suggestId(`${title}${title}`, (id) => taken.has(id))));
      }
      expect(taken.size).toBe(12);
    }),
  );
});
