import { expect, test } from 'vitest';
import { downloaded, upload } from '../../../../test/transfers.ts';
import { startPages, toml } from './pages.fixture.ts';

const holder = (confirm_changeover) => [
  { type: 'instructions', name: 'Pages', params: { confirm_changeover } },
];
const recipes = [
  { id: 'gear', title: 'Gear', devices: holder(true) },
  { id: 'plain', title: 'Plain', devices: holder(false) },
];

async function start(files, options) {
  const station = await startPages({}, { recipes, ...options });
  const { call } = station;
  const deviceId = (await call('recipes.get', { id: 'gear' })).devices[0].id;
  for (const [name, text] of Object.entries(files))
    await call('draft.putFile', { deviceId, upload: await upload(call, text, name) });
  if (Object.keys(files).length > 0) await call('draft.commit', { id: 'gear' });
  return station;
}

test("a recipe's page and its pictures travel with its export, and show only while it is active", async () => {
  const here = await start({
    'de_instructions.tpl.toml': toml('page', 'body = "![Lage](lage.png)"'),
    'lage.png': 'abc',
  });
  const { download } = await here.call('recipes.export', { ids: ['gear'] });
  const archive = await downloaded(here.call, download);

  const there = await startPages({}, { recipes: [{ title: 'Other' }] });
  await there.call('imports.apply', { upload: await upload(there.call, archive) });
  await expect(there.html('instructions', 'de')).rejects.toMatchObject({ code: 'not_found' });
  await there.call('recipes.activate', { id: 'gear' });
  expect(await there.html('instructions', 'de')).toContain('<img src="data:image/png;base64,YWJj"');
});

test("a recipe's templates serve its own pages, and cannot forge a report", async () => {
  const { html, call } = await start({
    'base.html': 'OWN',
    'en_instructions.tpl.toml': toml('page'),
    'en_recipe-sheet.tpl.toml': toml('page'),
  });
  expect(await html('instructions')).toBe('OWN');
  expect(await html('alarm')).toContain('About this alarm');
  expect((await call('reports.recipe', { id: 'gear' })).html).toContain('Recipe sheet: Gear');
});

test('a preview renders a text, or names its faulty line, and stores nothing', async () => {
  const { call } = await start({});
  const page = { name: 'instructions', lang: 'de' };
  const preview = (text) => call('instructions.preview', { ...page, text });
  expect((await preview(toml('page', 'title = "Neu"'))).html).toContain('<h1>Neu</h1>');
  await expect(preview(toml('page', 'title ='))).rejects.toThrow(
    'recipe/de_instructions.tpl.toml, line 3',
  );
  expect(await call('instructions.source', page)).toEqual({
    path: 'de_instructions.tpl.toml',
    text: null,
  });
  await expect(call('instructions.source', { ...page, name: '../x' })).rejects.toMatchObject({
    code: 'invalid_input',
  });
});

test('a changeover is confirmed item by item and audited, once for each switch', async () => {
  const items = ['Line is empty', 'Light is on'];
  const first = await start({
    'instructions.tpl.toml': toml('page', `checklist = ${JSON.stringify(items)}`),
  });
  const { since, confirmed } = await first.call('changeover.get');
  expect(confirmed).toBeNull();
  await expect(first.call('changeover.confirm', { since, items: [items[0]] })).rejects.toThrow(
    'Tick every item',
  );
  await first.call('changeover.confirm', { since, items });
  const { entries } = await first.call('audit.list');
  expect(entries[0]).toMatchObject({
    action: 'changeover.confirm',
    target: 'Gear',
    outcome: 'done',
    changes: items.map((field) => ({ field })),
  });
  await first.stop();

  const { call } = await start({}, { dataFolder: first.dataFolder });
  expect((await call('changeover.get')).confirmed).not.toBeNull();
  await call('recipes.activate', { id: 'plain' });
  expect(await call('changeover.get')).toBeNull();
  await call('recipes.activate', { id: 'gear' });
  await expect(call('changeover.confirm', { since, items })).rejects.toThrow('no longer waits');
  expect((await call('changeover.get')).confirmed).toBeNull();
});

test('while changes are held back, operators see the committed page and its editor the draft', async () => {
  const path = 'en_instructions.tpl.toml';
  const { call, html } = await start({ [path]: toml('page', 'title = "Old"') });
  const deviceId = (await call('recipes.get', { id: 'gear' })).devices[0].id;
  const text = toml('page', 'title = "New"');
  await call('draft.holdBack', { id: 'gear', heldBack: true });
  await call('draft.putFile', { deviceId, upload: await upload(call, text, path) });
  expect(await html('instructions')).toContain('<h1>Old</h1>');
  expect(await call('instructions.source', { name: 'instructions', lang: 'en' })).toEqual({
    path,
    text,
  });
  await call('draft.commit', { id: 'gear' });
  expect(await html('instructions')).toContain('<h1>New</h1>');
});
