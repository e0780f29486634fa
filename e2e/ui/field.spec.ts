import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, Panel, setParams, storedDevice, test } from './panel.ts';
import { expectMoving } from './pixels.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

const choose = (page, group, name) =>
  page.getByRole('radiogroup', { name: group }).getByRole('radio', { name }).click();

test('a technician carries a recipe to another station, and undoes the import', async ({
  panel,
  page,
  station,
  other,
}) => {
  await station.api('PUT', '/variables/line_gain', { value: 3 });
  await setParams(station, 'flange', {
    exposure_us: 5200,
    gain_db: { __var: 'line_gain' },
    frame_rate: 2,
  });
  await station.api('POST', '/recipes/flange/commit');
  const devices = [{ type: 'file-camera', name: 'Side', params: { folder: 'absent' } }];
  await station.api('POST', '/recipes', { title: '法兰 DN50', devices });
  await panel.open('recipes');
  for (const title of ['Flange DN40', '法兰 DN50'])
    await page.getByRole('checkbox', { name: `Select ${title}` }).press('Space');
  await expect(page.locator('.thumbnail img')).toHaveJSProperty('naturalHeight', 120);
  await expectUsable(page, 'Recipe list');
  await panel.button('Export').click();
  await choose(page, 'Format', 'Pilatus');
  await panel.button('Export', panel.dialog).click();
  await expect(panel.dialog).toContainText('Pilatus has no titles');
  await expectUsable(page, 'Export');
  await choose(page, 'Format', 'Sightline');
  const stick = await panel.save('Export', other.dataFolder);
  await station.stop();

  await other.start();
  await other.api('PUT', '/variables/line_gain', { value: 1 });
  await new Panel(page, other.url).open('recipes');
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], 'cut.slrecipe'));
      return transfer;
    },
    [...readFileSync(stick).subarray(0, 200)],
  );
  await expect(panel.button('Import')).toBeEnabled();
  await page.getByRole('region', { name: 'Recipes' }).dispatchEvent('drop', { dataTransfer });
  await expect(panel.dialog).toContainText('cut.slrecipe is no zip archive, or is cut short');
  await panel.button('Close').click();

  await panel.chooseFile('Import', stick);
  await expect(panel.dialog.getByRole('row', { name: /Exposure/ })).toHaveText(
    /4\s000\sµs5\s200\sµs/,
  );
  await expect(panel.dialog).toContainText(/Side: The folder .*absent does not exist/);
  await choose(page, 'What to do with Flange', 'Replace');
  await expect(panel.button('Import', panel.dialog)).toBeDisabled();
  await choose(page, 'Value of line_gain', 'Take 3');
  await expectUsable(page, 'Import preview');
  await panel.button('Import', panel.dialog).click();
  await panel.button('Replace', page.getByRole('alertdialog')).click();
  await expect(page.getByRole('link', { name: /法兰 DN50/ })).toBeVisible();
  await panel.goTo('Tune');
  await expect(panel.field('Exposure')).toHaveValue('5\u202f200');
  await expect(page.getByRole('status', { name: 'Gain' })).toContainText('3 dB');
  await expectMoving(panel.image('Top'));

  await panel.goTo('Recipes');
  await panel.button('Undo import').click();
  await panel.button('Undo import', panel.dialog).click();
  await expect(page.getByRole('link', { name: /法兰 DN50/ })).toBeHidden();
  expect((await storedDevice(other, 'flange')).params.exposure_us).toBeUndefined();
});

test('an engineer copies, edits, compares, restores and deletes a recipe that is not running', async ({
  panel,
  page,
  station,
}) => {
  await setParams(station, 'flange', { frame_rate: 1 });
  await panel.open('recipes');
  await page.getByRole('link', { name: /Mounting bracket/ }).click();
  await panel.menu('recipe', 'Duplicate');
  await panel.enter('Title', 'Кронштейн');
  await expect(page.getByRole('heading', { name: 'Кронштейн' })).toBeVisible();
  await panel.menu('recipe', 'Rename and tag');
  await panel.field('Number for the PLC').fill('1');
  await panel.enter('Tags, with commas between them', 'line 2, новый');
  await expect(panel.dialog).toContainText('"Flange DN40" has the number 1.');
  await panel.enter('Number for the PLC', '40');
  await expect(panel.dialog).toBeHidden();

  await panel.enter('Exposure', '7000');
  await panel.menu('device', 'Bind to a variable');
  await page.getByRole('combobox', { name: 'Field' }).selectOption('Gain');
  await expectUsable(page, 'Bind');
  await panel.enter('Name', 'gain');
  await expect(page.getByRole('status', { name: 'Gain' })).toContainText('Variable gain');
  await panel.menu('device', 'Files');
  await panel.chooseFile('Add files', {
    name: 'drawing.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('M8'),
  });
  expect(readFileSync(await panel.save('Save drawing.txt', station.dataFolder), 'utf8')).toBe('M8');
  await expectUsable(page, 'Files');
  await panel.button('Close').click();
  await page.getByRole('button', { name: /^Backlight/ }).click();
  await panel.menu('device', 'Rename');
  await panel.enter('Name', 'Below');
  await panel.menu('device', 'Discard its changes');
  await panel.button('Discard', panel.dialog).click();
  await panel.button('Move Backlight earlier').click();
  await expect(page.getByRole('list', { name: 'Devices' }).getByRole('listitem')).toHaveText([
    /Backlight/,
    /Top/,
    /Inspection/,
    /Instructions/,
  ]);
  await expectUsable(page, 'Recipe devices');
  await panel.button('Add a note').click();
  await panel.field('Note for this commit').fill('Longer exposure');
  await panel.button('Commit').click();
  // The inspection takes the recipe's first camera, which is now another.
  await expect(page.getByRole('alertdialog')).toContainText('now uses another camera');
  await panel.button('Commit anyway').click();

  await page.getByRole('radio', { name: 'History' }).click();
  await expect(page.getByRole('button', { name: /Revision 2/ })).toContainText('Longer exposure');
  await expect(page.getByRole('rowheader')).toHaveText([
    /Number|Tags/,
    /moved/,
    /Exposure/,
    /Gain/,
    /drawing/,
  ]);
  await expectUsable(page, 'History');
  await page
    .getByRole('combobox', { name: 'Recipe to compare with' })
    .selectOption('Spur gear Z24');
  await expect(page.getByRole('row', { name: /Exposure/ })).toHaveText(/4\s400\sµs7\s000\sµs/);

  await panel.button('All recipes').click();
  await page.getByRole('link', { name: 'Variables' }).click();
  await expect(page.getByRole('row', { name: /gain/ })).toContainText('Кронштейн › Top › Gain');
  await panel.button('Change gain').click();
  await panel.enter('Value', '99');
  await expect(panel.dialog).toContainText('"Кронштейн" cannot take that value');
  await expectUsable(page, 'Variables');
  await panel.enter('Value', '2,5');
  await expect(page.getByRole('cell', { name: '2.5' })).toBeVisible();

  await panel.open('recipes/id:bracket_1');
  await page.getByRole('radio', { name: 'History' }).click();
  await page.getByRole('button', { name: /Revision 1/ }).click();
  await panel.button('Restore').click();
  await panel.button('Restore', panel.dialog).click();
  await expect(page.getByRole('button', { name: /Revision 3/ })).toContainText(
    'Restored revision 1',
  );
  await panel.menu('recipe', 'Delete');
  await expect(page.getByRole('link', { name: /Кронштейн/ })).toBeHidden();
  await panel.button('Undo').click();
  await expect(page.getByRole('link', { name: /40 Кронштейн/ })).toBeVisible();
});

test("what is typed is not written over another's change", async ({ panel, station }) => {
  await panel.open('tune');
  await panel.field('Exposure').fill('900');
  await setParams(station, 'flange', { exposure_us: 2000 });
  await expect(panel.button('Revert Exposure')).toBeVisible();
  await panel.field('Exposure').press('Enter');
  await expect(panel.field('Exposure')).toHaveAccessibleDescription(/Someone else changed this/);
  await expect(panel.field('Exposure')).toHaveValue('2\u202f000');
  await panel.enter('Exposure', '900');
  await expect
    .poll(async () => (await storedDevice(station, 'flange')).params.exposure_us)
    .toBe(900);
});

test('of 1,000 recipes only those in view are drawn, and a backup takes them away again', async ({
  panel,
  page,
  station,
}) => {
  await setParams(station, 'flange', { frame_rate: 1 });
  await panel.open('service/backups');
  await panel.button('Back up').click();
  await expectUsable(page, 'Back up');
  const backup = await panel.save('Back up', station.dataFolder);
  await panel.button('Close').click();

  const recipe = () => ({
    created: '2026-03-01T08:15:30Z',
    tags: [],
    devices: { [randomUUID()]: { device_type: 'laser', device_name: 'Gauge', params: {} } },
  });
  const all = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`part ${at}`, recipe()]));
  const buffer = Buffer.from(
    JSON.stringify({ active_id: 'part 0', active_backup: recipe(), all, variables: {} }),
  );
  await panel.goTo('Recipes');
  await panel.chooseFile('Import', { name: 'recipes.json', mimeType: 'application/json', buffer });
  await panel.button('Import', panel.dialog).click();
  await expect(page.getByText('1006 recipes', { exact: true })).toBeVisible();
  await page.locator('.recipes .scrolling').evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await expect(page.getByRole('link', { name: /part 999/ })).toContainText('Needs laser');
  await expect(panel.button('Activate part 999')).toBeDisabled();
  expect(await page.locator('.recipe-row').count()).toBeLessThan(20);
  await expectUsable(page, 'Many recipes');

  await panel.open('service/backups');
  await panel.chooseFile('Restore a file', backup);
  await expect(panel.dialog).toContainText('A backup of “Sightline”');
  await expectUsable(page, 'Restore');
  await panel.button('Restore', panel.dialog).click();
  await expect(panel.dialog).toContainText('The backup has been restored');
  await panel.button('Continue').click();
  await expect(page.getByRole('row', { name: /Whole station Before a restore/ })).toBeVisible();
  await expect(panel.dialog).toBeHidden();
  await expectUsable(page, 'Backups');
  expect(await station.api('GET', '/recipes')).toHaveLength(6);
  expect(await panel.save('Support bundle', station.dataFolder, page)).toMatch(/support.*\.zip$/);
});

test("a removed tool's place for the PLC is freed, and history and audit say what happened", async ({
  panel,
  page,
  station,
}) => {
  const { devices } = await station.api('GET', '/recipes/flange');
  const { id } = devices.find(({ type }) => type === 'inspection');
  const changes = [{ path: ['outputs'], value: ['bore-1.diameter', 'bore-2.diameter'] }];
  await station.api('PATCH', `/devices/${id}`, { changes });
  await station.api('POST', '/recipes/flange/commit');
  await panel.open('tune');
  await page.getByRole('radio', { name: 'Inspection' }).click();
  await page.getByRole('button', { name: /^Bore 1/ }).click();
  await panel.menu('tool', 'Remove tool');
  await panel.button('Remove tool', page.getByRole('alertdialog')).click();
  await expect(page.getByText('Value 1 for the PLC belongs to a removed tool')).toBeVisible();
  await expectUsable(page, 'Place of a removed tool');
  await panel.button('Free value 1').click();
  await page.getByRole('radio', { name: 'Settings' }).click();
  await expect(page.getByText('1: Free')).toBeVisible();
  await expect(page.getByText('2: Bore 2 › Diameter')).toBeVisible();
  await station.api('POST', '/recipes/flange/commit');

  await panel.goTo('Recipes');
  await page.getByRole('link', { name: /Flange DN40/ }).click();
  await page.getByRole('radio', { name: 'History' }).click();
  await expect(page.getByRole('rowheader')).toHaveText([
    /^Bore 1 removed/,
    /^Measurements for the PLC/,
  ]);
  await panel.open('service/audit');
  await page.getByRole('searchbox').fill('commit Bore 1 removed');
  await expect(page.getByRole('row')).toHaveText([/Time/, /Inspection › Bore 1 removed/]);
});
