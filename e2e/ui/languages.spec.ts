import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../../test/files.ts';
import { expect, setParams, test } from './panel.ts';

test.beforeEach(async ({ station }) => {
  await setParams(station, 'flange', { frame_rate: 2 });
  await station.api('POST', '/recipes/flange/devices', {
    type: 'file-camera',
    name: 'Side',
    params: { folder: station.dataFolder },
  });
});

async function chooseLanguage(panel, language) {
  await panel.button('Language').click();
  await panel.page.getByRole('menuitemradio', { name: language }).click();
}

test("an alarm, its history and an error are in German, and in a plant's own words", async ({
  panel,
  page,
  station,
}) => {
  const noImages = `Der Ordner ${station.dataFolder} enthält keine PNG-`;
  await panel.open('alarms');
  await chooseLanguage(panel, 'Deutsch');
  await expect(page.getByRole('main')).toContainText(noImages);

  const texts = { 'Add some, or choose another.': 'Rufen Sie die Instandhaltung.' };
  writeFiles(station.dataFolder, { 'languages/de.json': { texts }, 'leer.slrecipe': '' });
  await expect(page.getByRole('main')).toContainText('PPM-Bilder. Rufen Sie die Instandhaltung.');
  await page.getByText('Verlauf', { exact: true }).click();
  await expect(page.getByRole('table')).toContainText(noImages);

  await panel.goTo('Rezepte');
  await panel.chooseFile('Importieren', join(station.dataFolder, 'leer.slrecipe'));
  await expect(panel.dialog).toContainText('leer.slrecipe ist leer.');
});

test('the texts to translate have the phrases, and become a language', async ({
  panel,
  page,
  station,
}) => {
  await panel.open('service');
  const file = JSON.parse(
    readFileSync(await panel.save('Texts to translate', station.dataFolder, page), 'utf8'),
  );
  expect(file.phrases['access.unknown-account']).toBe('There is no account named "{name}".');
  expect(file.texts.Exposure).toBe('Exposure');
  expect(Object.keys(file.texts)).not.toContain('There is no account named "{0}".');

  file.phrases['replay.folder'] = 'Le dossier {path}';
  file.phrases['replay.no-images'] = '{source} est vide.';
  writeFiles(station.dataFolder, { 'languages/fr.json': file });
  await chooseLanguage(panel, 'Français');
  await expect(page.getByRole('main')).toContainText(`Le dossier ${station.dataFolder} est vide.`);
});
