import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Collections } from '../imaging/collections.ts';
import { cellKnowing } from './known.fixture.ts';
import { Known } from './known.ts';

const MAX = 'tools.lamp.limits.mean.max';
const draft = { kind: 'draft', id: 'part' };

test('a draft and an earlier revision are checked against the known images', async () => {
  const cell = await cellKnowing();
  expect(await cell.wrongAfter(draft)).toEqual([]);
  await cell.set(MAX, 220);
  expect(await cell.wrongAfter(draft)).toEqual(['part 210 bad']);
  await cell.call('draft.commit', { id: 'part' });
  await cell.set(MAX, 200);
  await cell.call('draft.commit', { id: 'part' });
  const revision = (revision) => cell.wrongAfter({ kind: 'revision', id: 'part', revision });
  expect([await revision(1), await revision(2)]).toEqual([[], ['part 210 bad']]);
});

test("a variable's value is checked in recipes that do not run, and nothing changes", async () => {
  const cell = await cellKnowing();
  await cell.call('variables.set', { name: 'most', value: 200 });
  await cell.set(MAX, { __var: 'most' });
  await cell.call('recipes.activate', { id: 'other', draft: 'commit' });
  const wrongAt = (value) => cell.wrongAfter({ kind: 'variable', name: 'most', value });
  expect(await wrongAt(205)).toEqual([]);
  expect(await wrongAt(140)).toEqual(['part 150 good']);
  await expect(wrongAt(5)).rejects.toThrow('cannot take that value');
  expect(await cell.call('variables.list')).toEqual({ most: 200 });
});

test('an import is checked, whether it replaces the recipe or only a variable of it', async () => {
  const [here, there] = [await cellKnowing(), await cellKnowing({})];
  for (const [cell, value] of [
    [here, 200],
    [there, 220],
  ]) {
    await cell.call('variables.set', { name: 'most', value });
    await cell.set(MAX, { __var: 'most' });
    await cell.call('draft.commit', { id: 'part' });
  }
  await there.set('tools.lamp.limits.mean.min', 160);
  const upload = await here.upload(await there.export({ drafts: true }));
  const wrongWith = (recipe, variable) =>
    here.wrongAfter({
      kind: 'import',
      upload,
      replaceActive: true,
      recipes: [{ id: 'part', choice: recipe }],
      variables: [{ name: 'most', choice: variable }],
    });
  expect(await wrongWith('keep-both', 'ours')).toEqual([]);
  expect(await wrongWith('keep-both', 'theirs')).toEqual(['part 210 bad']);
  expect(await wrongWith('replace', 'ours')).toEqual(['part 150 good']);
});

test("an import's undo is checked", async () => {
  const [here, there] = [await cellKnowing(), await cellKnowing({})];
  await here.set(MAX, 220);
  await here.call('draft.commit', { id: 'part' });
  const { importId } = await here.call('imports.apply', {
    upload: await here.upload(await there.export()),
    replaceActive: true,
    recipes: [{ id: 'part', choice: 'replace' }],
  });
  expect(await here.wrongAfter({ kind: 'undo', importId })).toEqual(['part 210 bad']);
});

test('a known bad image that cannot be read does not count as rejected', async () => {
  const cell = await cellKnowing({ 210: 'bad' });
  const [{ file }] = (await cell.services.get(Known)).filesOf(cell.deviceId);
  await rm(file);
  expect(await cell.wrongAfter(draft)).toEqual(['part 210 bad']);
});

test('a check waits for an image that is just being marked', async () => {
  const cell = await cellKnowing({});
  cell.camera.shoot(20);
  await cell.call('inspection.takeSample', { deviceId: cell.deviceId });
  const marked = cell.call('inspection.mark', { deviceId: cell.deviceId, label: 'good' });
  await cell.call('recipes.get', { id: 'part' });
  expect(await cell.wrongAfter(draft)).toEqual(['part 20 good']);
  await marked;
});

test('a trial takes every image, unless it is given a limit or is cancelled', async () => {
  const cell = await cellKnowing({});
  const folder = (await cell.services.get(Collections)).folderOf('shift');
  const png = (grey) =>
    sharp(Buffer.alloc(32, grey), { raw: { width: 8, height: 4, channels: 1 } })
      .png()
      .toBuffer();
  const [usual, light] = [await png(150), await png(210)];
  await mkdir(folder, { recursive: true });
  for (let at = 0; at < 120; at++)
    await writeFile(join(folder, `${1000 + at}.png`), at === 0 ? light : usual);
  await cell.set(MAX, 220);
  const trial = (more) =>
    cell.call('inspection.try', { deviceId: cell.deviceId, source: 'collection:shift', ...more });

  const tried = await trial();
  expect(tried).toHaveLength(120);
  expect(tried.filter(({ committed, draft }) => committed.pass !== draft.pass)).toMatchObject([
    { name: '1000.png' },
  ]);
  expect(await trial({ limit: 3 })).toHaveLength(3);
  const job = crypto.randomUUID();
  const cancelled = trial({ job }).catch(({ code }) => code);
  await expect.poll(() => cell.call('jobs.get', { job }), { interval: 1 }).not.toBeNull();
  await cell.call('jobs.cancel', { job });
  expect(await cancelled).toBe('aborted');
});

test('a switch commits only the version of the draft that was checked', async () => {
  const cell = await cellKnowing({});
  const { version: ifVersion } = await cell.set(MAX, 205);
  await cell.set(MAX, 220);
  await expect(
    cell.call('recipes.activate', { id: 'other', draft: 'commit', ifVersion }),
  ).rejects.toMatchObject({ code: 'conflict' });
  expect(await cell.call('recipes.get', { id: 'part' })).toMatchObject({
    revision: 1,
    active: true,
  });
});
