import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test('every way to change what runs meets the known images, and Commit names a refused value', async ({
  panel,
  page,
  station,
}) => {
  const api = station.api.bind(station);
  const folder = join(station.dataFolder, 'glare');
  await mkdir(folder);
  await sharp(Buffer.alloc(64 * 48, 210), { raw: { width: 64, height: 48, channels: 1 } }).toFile(
    join(folder, 'glare.png'),
  );
  const lamp = { type: 'brightness', name: 'Lamp', limits: { mean: { max: 220 } } };
  const { devices } = await api('POST', '/recipes', {
    id: 'lit',
    title: 'Lit',
    devices: [
      { type: 'file-camera', name: 'Top', params: { folder } },
      { type: 'inspection', name: 'Check', params: { tools: { lamp } } },
    ],
  });
  const { id } = devices[1];
  const setLimit = (value) =>
    api('PATCH', `/devices/${id}`, {
      changes: [{ path: ['tools', 'lamp', 'limits', 'mean', 'max'], value }],
    });
  const revision = async () => (await api('GET', '/recipes/lit')).revision;
  const question = (name) => page.getByRole('alertdialog', { name });
  await api('POST', '/recipes/lit/activate', {});
  const { download } = await api('POST', '/exports', { ids: ['lit'] });
  const loose = await station.download(download);
  await api('PUT', '/variables/most', { value: 200 });
  await setLimit({ __var: 'most' });

  await test.step('a refused value', async () => {
    await panel.open(`tune/${id}`);
    await panel.button('Known bad').click();
    await expect(panel.button('Known bad')).toHaveAttribute('aria-pressed', 'true');
    await page.getByRole('radio', { name: 'Settings', exact: true }).click();
    await panel.enter('Timeout', 'soon');
    await panel.button('Commit').click();
    await expect(page.getByText('the value of “Timeout” was refused')).toBeVisible();
    expect(await revision()).toBe(1);
    await panel.enter('Timeout', '4000');
    await panel.button('Commit').click();
    await expect(page.getByText('Committed as revision 2')).toBeVisible();
  });

  await test.step('a variable', async () => {
    await panel.goTo('Recipes');
    await page.getByRole('link', { name: 'Variables' }).click();
    await page.getByRole('row', { name: 'most' }).getByRole('button').first().click();
    await panel.enter('Value', '215');
    await expect(question('Change the variable?')).toContainText('Lit › Check · glare.png');
    await expectUsable(page, 'Check of a variable');
    await panel.button('Cancel', question('Change the variable?')).click();
    await panel.enter('Value', '205');
    await expect(panel.dialog).toHaveCount(0);
    expect(await api('GET', '/variables')).toEqual({ most: 205 });
  });

  await test.step('an import', async () => {
    await panel.open('recipes');
    await panel.chooseFile('Import', {
      name: 'lit.slrecipe',
      mimeType: '',
      buffer: loose,
    });
    await page.getByRole('radio', { name: 'Replace' }).click();
    await panel.button('Import', panel.dialog).click();
    await panel.button('Replace', page.getByRole('alertdialog')).click();
    await expect(question('Import the file?')).toContainText('Known bad, but passes');
    await panel.button('Cancel', question('Import the file?')).click();
    await panel.button('Close', page.getByRole('dialog')).click();
    expect(await revision()).toBe(2);
  });

  await test.step('a revision', async () => {
    await page.getByRole('link', { name: /Lit/ }).click();
    await page.getByRole('radio', { name: 'History' }).click();
    await page.getByRole('button', { name: /^Revision 1/ }).click();
    await panel.button('Restore').click();
    await panel.button('Restore', panel.dialog).click();
    await panel.button('Restore anyway').click();
    await expect.poll(revision).toBe(3);
  });

  await test.step('a duplicate leaves the draft behind, and a switch checks it', async () => {
    await setLimit(230);
    await panel.menu('recipe', 'Duplicate');
    await expect(page.getByRole('radio', { name: 'Revision 3' })).toBeChecked();
    await panel.button('Duplicate', panel.dialog).click();
    await expect(page.getByRole('heading', { name: 'Lit (copy)' })).toBeVisible();
    expect((await api('GET', '/recipes/lit_1')).devices[1].params.tools.lamp).toEqual(lamp);
    await panel.pickRecipe('Lit (copy)');
    await panel.dialog.getByRole('button', { name: /^Commit/ }).click();
    await panel.button('Commit anyway').click();
    await expect(panel.recipe).toContainText('Lit (copy)');
    expect(await revision()).toBe(4);
  });
});
