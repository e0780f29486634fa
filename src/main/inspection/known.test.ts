import { readdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { unzip, zipOf } from '../../../test/zips.ts';
import { cellKnowing } from './known.fixture.ts';
import { Known } from './known.ts';

/** The known images of a recipe's inspection, each with what the recipe makes of it. */
async function knownIn(cell, id) {
  const deviceId = (await cell.call('recipes.get', { id })).devices[1].id;
  const tried = await cell.call('inspection.try', { deviceId });
  return tried.map(({ name, known, draft }) => `${name} ${known} ${draft.pass}`);
}
const BOTH = ['210 bad false', '150 good true'];

test('a duplicate has known images of its own, and is of the last revision if asked', async () => {
  const cell = await cellKnowing();
  await cell.set('tools.lamp.limits.mean.max', 220);
  const ofRevision = await cell.call('recipes.duplicate', { id: 'part', draft: false });
  const ofDraft = await cell.call('recipes.duplicate', { id: 'part' });
  await cell.call('inspection.mark', { deviceId: cell.deviceId, label: null });
  expect(await knownIn(cell, 'part')).toEqual(['150 good true']);
  expect(await knownIn(cell, ofRevision.id)).toEqual(BOTH);
  expect(await knownIn(cell, ofDraft.id)).toEqual(['210 bad true', '150 good true']);
});

test('an import brings known images once, all or none, and its undo takes them away', async () => {
  const cell = await cellKnowing();
  const known = await cell.services.get(Known);
  const archive = await cell.export();
  const fileCount = () => readdirSync(dirname(known.filesOf(cell.deviceId)[0].file)).length;
  const imported = async (choice, content = archive) =>
    cell.call('imports.apply', {
      upload: await cell.upload(content),
      recipes: [{ id: 'part', choice }],
      replaceActive: true,
    });
  await cell.call('inspection.mark', { deviceId: cell.deviceId, label: null });

  const { importId } = await imported('replace');
  expect([await knownIn(cell, 'part'), fileCount()]).toEqual([BOTH, 2]);
  await cell.call('imports.undo', { importId });
  expect([await knownIn(cell, 'part'), fileCount()]).toEqual([['150 good true'], 1]);

  const entries = await unzip(archive);
  const { checksums: _, ...manifest } = JSON.parse(entries.get('manifest.json'));
  const lacking = [...entries].filter(([path]) => path !== manifest.known[0].path);
  await expect(imported('replace', await zipOf(lacking))).rejects.toThrow('its manifest lists');
  // This one is refused only after its images have been written.
  entries.set('manifest.json', JSON.stringify(manifest));
  entries.set(
    'part/recipe.json',
    String(entries.get('part/recipe.json')).replace('"command"', '"never"'),
  );
  const cannotRun = await zipOf(entries);
  await expect(imported('replace', cannotRun)).rejects.toMatchObject({ code: 'invalid_params' });
  expect([await knownIn(cell, 'part'), fileCount()]).toEqual([['150 good true'], 1]);

  const { recipes } = await imported('keep-both');
  expect(await knownIn(cell, recipes[0].id)).toEqual(BOTH);
});

test('an export says which known images it leaves out', async () => {
  const cell = await cellKnowing({ 150: 'good' });
  const notices = async (format) =>
    (await cell.call('recipes.export', { ids: ['part'], format })).notices.join();
  expect(await notices('slrecipe')).toBe('');
  expect(await notices('pilatusrecipe')).toContain('Its known images are left out.');
  rmSync((await cell.services.get(Known)).filesOf(cell.deviceId)[0].file);
  expect(await notices('slrecipe')).toContain('gone from the disk are left out: 1.');
});

test('the audit trail names a marked image, and what it was known as', async () => {
  const cell = await cellKnowing({ 150: 'good' });
  await cell.call('inspection.mark', { deviceId: cell.deviceId, label: 'bad' });
  const [{ target, changes }] = (await cell.call('audit.list')).entries;
  expect(target).not.toBe(cell.deviceId);
  expect(changes).toMatchObject([
    { label: { text: '150' }, oldLabel: { text: 'Known good' }, newLabel: { text: 'Known bad' } },
  ]);
});
