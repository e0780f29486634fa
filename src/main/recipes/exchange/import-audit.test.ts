import { expect, test } from 'vitest';
import { fieldStation } from '../field.fixture.ts';

test('an import and its undo are audited field by field, and a barred undo says why', async () => {
  const from = await fieldStation();
  await from.edit('b', 'percent', 99);
  await from.call('draft.commit', { id: 'b' });
  await from.call('variables.set', { name: 'level', value: 40 });
  await from.call('recipes.duplicate', { id: 'a', title: 'Lid', newId: 'lid' });
  await from.edit('lid', 'percent', { __var: 'level' });
  await from.call('draft.commit', { id: 'lid' });
  const to = await fieldStation();
  await to.call('variables.set', { name: 'level', value: 5 });
  const lastChanges = async () =>
    (await to.call('audit.list')).entries
      .find(({ action }) => action.startsWith('imports.'))
      .changes.map(({ summary, label, old, new: now }) => summary?.text ?? [label.text, old, now]);

  const { importId } = await to.import(await from.export(['b', 'lid']), {
    recipes: [{ id: 'b', choice: 'replace' }],
    variables: [{ name: 'level', choice: 'theirs' }],
  });
  expect(await lastChanges()).toEqual([
    'b replaced',
    ['b › spot › Percent', 30, 99],
    'Lid added',
    ['Lid › Number for the PLC', null, 4],
    ['Variable level', 5, 40],
  ]);

  await to.call('recipes.activate', { id: 'lid' });
  expect(await to.call('imports.last', { evenIfBarred: true })).toMatchObject({
    barredBy: { text: expect.stringMatching(/"Lid" .* is active\. Switch to another/) },
  });
  await to.call('recipes.activate', { id: 'a' });
  await to.call('imports.undo', { importId });
  expect(await lastChanges()).toEqual([
    'b replaced',
    ['b › spot › Percent', 99, 30],
    'Lid removed',
    ['Lid › Number for the PLC', 4, null],
    ['Variable level', 40, 5],
  ]);
});
