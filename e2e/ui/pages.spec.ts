import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../../test/files.ts';
import { sightline } from '../station.ts';
import { expect, setParams, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

const sheetIn = (within) => within.locator('iframe').contentFrame();

test('an operator confirms a changeover, and an engineer edits its page', async ({
  panel,
  page,
  station,
}) => {
  await station.api('PUT', '/inspection/paused', { paused: true });
  await panel.open();
  await panel.pickRecipe('Mounting bracket');
  await page.getByText('Open checklist').click();
  const sheet = sheetIn(page);
  await expect(sheet.getByRole('heading', { level: 1 })).toHaveText(
    'Changeover to the mounting bracket',
  );
  await expect(sheet.getByAltText('Camera Backlight')).toHaveJSProperty('naturalWidth', 816);
  await expect(panel.button('Confirm changeover')).toBeDisabled();
  await expectUsable(page, 'Instructions');
  for (const item of ['No part of the last', 'The backlight is on'])
    await page.getByText(item).click();
  await panel.goTo('Run');
  await page.getByText('Open checklist').click();
  await page.getByText('The known bad part').click();
  await panel.button('Confirm changeover').click();
  await expect(page.getByText(/^Confirmed on/)).toBeVisible();

  await sheet.getByRole('link', { name: 'Rejects in a row' }).click();
  await expect(sheet.getByText('That is seldom chance')).toBeVisible();
  await panel.button('Back to the instructions').click();
  await expect(sheet.getByRole('link', { name: 'Rejects in a row' })).toBeVisible();

  await panel.button('Edit').click();
  const text = panel.field('Text of the page');
  await text.fill('template_name = "page"\n[values]');
  await panel.button('On-screen keyboard').click();
  for (const key of ['New line', 't']) await panel.button(key).click();
  await expect(text).toHaveValue(/\[values]\nt$/);
  await expectUsable(page, 'Page editor with keyboard');
  await text.fill('template_name = "page"\n[values]\ntitle = "Open');
  await expect(page.getByText('recipe/en_instructions.tpl.toml, line 3')).toBeVisible();
  await text.fill('template_name = "page"\n[values]\ntitle = "<b>Gloves</b>"\nbody = """\n"""');
  await panel.goTo('Alarms');
  await panel.goTo('Instructions');
  await expect(text).toHaveValue(/Gloves/);
  await panel.chooseFile('Add picture', 'resources/samples/2-gear.webp');
  await expect(sheet.getByAltText('2-gear')).toHaveJSProperty('naturalWidth', 816);
  await expectUsable(page, 'Page editor');
  await panel.button('Save to draft').click();
  await panel.button('Commit').click();
  await expect(page.getByText('Committed as revision 2')).toBeVisible();
  await expect(sheet.getByRole('heading', { level: 1 })).toHaveText('<b>Gloves</b>');
});

test('a hostile page runs no script, loads nothing and leads nowhere', async ({
  browser,
  station,
}) => {
  const elsewhere = `${station.url}/leak`;
  writeFiles(station.dataFolder, {
    'templates/page.html': `<script>document.write('RAN')</script><img src="${elsewhere}" onerror="document.write('RAN')">
      <a href="${elsewhere}" target="_top">Out</a><p>Shown</p><meta http-equiv="refresh" content="0;url=${elsewhere}">`,
  });
  // A context of its own, since the content policy is meant to object here.
  const page = await browser.newPage();
  const leaks = [];
  page.on('response', (response) => response.url() === elsewhere && leaks.push(response.url()));
  await page.goto(`${station.url}/#/instructions`);
  await sheetIn(page).getByText('Out').click();
  await expect(sheetIn(page).locator('body')).toHaveText('Out Shown', { useInnerText: true });
  await page.goto(`${station.url}/page/instructions`);
  await expect(page.locator('body')).toHaveText('Out Shown', { useInnerText: true });
  expect(leaks).toEqual([]);
  await page.close();
});

test('every screen fits 1024x768 in German, and a dropped file adds a language', async ({
  panel,
  page,
  station,
}) => {
  await setParams(station, 'flange', { frame_rate: 2 });
  await station.api('POST', '/recipes/flange/devices', {
    type: 'file-camera',
    name: 'Seite',
    params: { folder: station.dataFolder },
  });
  await panel.open('tune');
  const choose = async (menu, language) => {
    await panel.button(menu).click();
    await page.getByRole('menuitemradio', { name: language }).click();
  };
  await choose('Language', 'Deutsch');
  await panel.enter('Verstärkung', '1,5');
  await expect
    .poll(async () => (await station.api('GET', '/recipes/flange')).devices[0].params.gain_db)
    .toBe(1.5);
  await expect(panel.field('Verstärkung')).toHaveValue('1,5');

  for (const screen of [
    'Betrieb',
    'Einrichten',
    'Rezepte',
    'Ergebnisse',
    'Anleitung',
    'Service',
    'Alarme',
  ]) {
    await panel.goTo(screen);
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(screen);
    await expect(page.getByText('Wird geladen…')).toHaveCount(0);
    await expectUsable(page, screen, { axe: false });
  }
  await expect(page.getByRole('main')).toContainText('Legen Sie die Bilder zurück');
  await panel.button('Hilfe').first().click();
  await expect(sheetIn(panel.dialog).getByRole('heading')).toHaveText(
    'Eine Kamera ist ausgefallen',
  );
  await expectUsable(page, 'Hilfe', { axe: false });
  await page.keyboard.press('Escape');

  await panel.goTo('Ergebnisse');
  await panel.button('Bericht').click();
  await expect(sheetIn(panel.dialog).getByRole('heading', { level: 1 })).toHaveText(
    'Schichtbericht',
  );
  await expectUsable(page, 'Bericht');
  expect(await panel.save('Als HTML speichern', station.dataFolder)).toMatch(
    /report-[\d_-]+\.html$/,
  );
  await page.keyboard.press('Escape');
  await page.getByRole('spinbutton').first().click();
  await page.keyboard.type('31122999');
  await expect(page.locator('.day').first()).toContainText('31.12.2999');
  await expect(page.getByText('Keine Ergebnisse')).toBeVisible();
  const file = join(station.dataFolder, 'sheet.html');
  const written = await sightline([
    'report',
    '--sheet',
    'gear',
    '--lang',
    'es',
    '-o',
    file,
    '--data',
    station.dataFolder,
  ]);
  expect(written).toMatchObject({ code: 0, stdout: `${file}\n` });
  expect(readFileSync(file, 'utf8')).toMatch(/Ficha de receta: Spur gear Z24.*13,6\smm/s);

  writeFiles(station.dataFolder, { 'languages/fr.json': { screens: { results: 'Résultats' } } });
  await choose('Sprache', 'Français');
  await page.reload();
  await expect(page.getByRole('navigation').first()).toContainText(/Recipes.*Résultats/);
});
