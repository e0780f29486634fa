import { join } from 'node:path';
import Database from 'better-sqlite3';
import { writeFiles } from '../../test/files.ts';
import { expect, Panel, setParams, storedDevice, test } from './panel.ts';
import { chartFolder, expectCorners, expectMoving, look, RED } from './pixels.ts';
import { expectUsable } from './usable.ts';

test.describe('by touch', () => {
  test.use({ hasTouch: true });

  test('a tap on a number opens the pad, which keeps to the limits', async ({ panel, station }) => {
    await panel.open('tune');
    await panel.field('Gain').tap();
    for (const key of ['9', '9', 'Set']) await panel.button(key, panel.dialog).tap();
    await expect(panel.dialog).toContainText('Out of range. Enter 0 to 24 dB.');
    for (const key of ['1', '2', 'Delete last digit', '.', '5', 'Set']) {
      await panel.button(key, panel.dialog).tap();
    }
    await expect(panel.dialog).toBeHidden();
    await expect.poll(async () => (await storedDevice(station, 'flange')).params.gain_db).toBe(1.5);
  });

  test('a tap on a text, a secret, a note or a search opens the keyboard', async ({
    panel,
    page,
    station,
  }) => {
    const tap = async (...keys) => {
      for (const key of keys) await panel.button(key, panel.dialog.last()).tap();
    };
    const door = { type: 'url-camera', name: 'Door', params: { url: `${station.url}/none.jpg` } };
    const { deviceId } = await station.api('POST', '/recipes/flange/devices', door);
    const params = async () => (await station.api('GET', '/recipes/flange')).devices.at(-1).params;
    await panel.open(`tune/${deviceId}`);
    await panel.field('User').tap();
    await tap('m', 'x', 'Delete last character', 'e');
    await expectUsable(page, 'Text pad');
    await tap('Set');
    await expect.poll(async () => (await params()).user).toBe('me');
    await panel.field('User').tap();
    await tap('x', 'Cancel');
    await expect(panel.field('User')).toHaveValue('me');

    await page.getByLabel('Password', { exact: true }).tap();
    await expect(panel.dialog.locator('input')).toHaveAttribute('type', 'password');
    await tap('p', 'Set');
    await expect(page.getByPlaceholder('Set. Type to replace it')).toBeVisible();

    await page.getByRole('button', { name: 'Add a note' }).tap();
    await page.locator('.draft').getByRole('textbox').tap();
    await tap(...'door', 'Set');
    await panel.button('Commit').tap();
    await expect(page.getByText('Committed as revision 2')).toBeVisible();
    expect(await station.api('GET', '/recipes/flange/revisions')).toContainEqual(
      expect.objectContaining({ note: 'door' }),
    );

    await panel.recipe.tap();
    await page.getByRole('searchbox').tap();
    await tap(...'gear', 'Search');
    await expect(page.getByRole('option')).toHaveText([/Spur gear/]);
  });

  test('a tap on JSON opens the keyboard, and faulty text stays to be mended', async ({
    page,
    unstarted: station,
  }) => {
    writeFiles(station.dataFolder, {
      'extensions/gate/extension.json': {
        name: 'gate',
        version: '1.0.0',
        sdk: '>=0.1.0',
        provides: { devices: ['gate'] },
      },
      'extensions/gate/index.ts': `
        import { defineExtension, z } from 'sightline/sdk';
        const params = z.strictObject({ lanes: z.unknown().meta({ title: 'Lanes' }) });
        export default defineExtension('gate', (station) => {
          station.device({ type: 'gate', title: 'Gate', params, start: () => [] });
        });`,
    });
    await station.start();
    const gate = { type: 'gate', name: 'Gate', params: { lanes: [1] } };
    const { deviceId } = await station.api('POST', '/recipes/flange/devices', gate);
    const panel = new Panel(page, station.url);
    const type = async (...keys) => {
      await panel.field('Lanes').tap();
      for (const key of [...keys, 'Set']) await panel.button(key, panel.dialog).tap();
      await expect(panel.dialog).toBeHidden();
    };
    await panel.open(`tune/${deviceId}`);
    await type('Delete last character', 'Delete last character', '2');
    await expect(panel.field('Lanes')).toHaveValue('[ 12');
    await expect(panel.field('Lanes')).toHaveAttribute('aria-invalid', 'true');
    await type('#+ä', ']');
    await expect
      .poll(async () => (await station.api('GET', '/recipes/flange')).devices.at(-1).params)
      .toEqual({ lanes: [12] });
  });
});

test("fields follow the camera's steps, limits and locks", async ({ panel, page, station }) => {
  const stored = async (key) => (await storedDevice(station, 'flange')).params[key];
  await panel.open('tune');
  await expect(panel.field('Width')).toHaveValue('1\u202f224');
  await panel.enter('Width', '801');
  await expect(panel.field('Width')).toHaveValue('800');
  await expect.poll(() => stored('width')).toBe(800);
  await expect(panel.camera('Top')).toContainText('800 × 1024 px');
  await expect(panel.field('Offset X')).toHaveAccessibleDescription(/0 to 424\spx/);

  await panel.enter('Exposure', '5,000');
  await expect(panel.field('Exposure')).toHaveAccessibleDescription(/Enter 5000 or 5\./);
  await panel.field('Exposure').press('Escape');
  await expect(panel.field('Exposure')).not.toHaveAttribute('aria-invalid', 'true');
  expect(await stored('exposure_us')).toBeUndefined();

  const slider = page.getByRole('slider', { name: 'Gain' });
  await slider.hover({ position: { x: 12, y: 22 } });
  const { x, y, width } = await slider.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + width, y + 22, { steps: 10 });
  await page.mouse.up();
  await expect.poll(() => stored('gain_db')).toBe(24);
  await slider.press('ArrowLeft');
  await expect.poll(() => stored('gain_db')).toBe(23.9);
  await panel.button('Revert Gain').click();

  await page.getByRole('radio', { name: 'Software trigger' }).click();
  await expect(panel.field('Frame rate')).toBeDisabled();
  await expect(panel.field('Frame rate')).toHaveAccessibleDescription(/The trigger sets the pace/);
  await expect(panel.camera('Top')).toContainText('Waiting for trigger');
  const { hash } = await look(panel.image('Top'));
  await panel.button('Trigger').click();
  await expect.poll(async () => (await look(panel.image('Top'))).hash).not.toBe(hash);

  await panel.enter('Serial number', 'x'.repeat(65));
  await expect(panel.field('Serial number')).toHaveAttribute('aria-invalid', 'true');
  await expect(panel.field('Serial number')).toHaveAccessibleDescription(/64/);
  expect(await stored('serial')).toBe('SIM-0001');
});

test('a device is added, fails, is repaired in its form and removed', async ({
  panel,
  page,
  station,
}) => {
  await chartFolder(station.dataFolder);
  await panel.open('tune');
  await panel.button('Add device').click();
  await page.getByRole('option', { name: 'File camera' }).click();
  await panel.field('Name').fill('Side');
  await panel.button('Add device', panel.dialog).click();

  // The data folder itself has no images.
  await panel.enter('Folder', station.dataFolder);
  await expect(panel.camera('Side')).toContainText('Failed');
  await expect(panel.bar).toContainText('Device failed');
  await panel.bar.getByRole('link', { name: /Side/ }).click();
  const alarm = page.getByRole('listitem').filter({ hasText: 'Side' });
  await expect(alarm).toContainText(station.dataFolder);
  await panel.button('Restart', alarm).click();
  await panel.button('Acknowledge', alarm).click();
  await panel.menu('alarm', 'Open Tune');

  await panel.button('Browse').click();
  await page.getByRole('option', { name: 'chart' }).click();
  await expect(panel.dialog).toContainText('1 image in this folder');
  await panel.button('Use this folder').click();
  await expectCorners(panel.image('Side')).toContainEqual(RED);
  await expect(panel.bar).toContainText('No alarms');

  await panel.menu('device', 'Remove device');
  await panel.button('Remove device', panel.dialog).click();
  await expectMoving(panel.image('Top'));
  await expect(page.getByRole('radio', { name: 'Side' })).toBeHidden();
});

test('a field bound to a variable shows its name and value and cannot be typed in', async ({
  panel,
  page,
  station,
}) => {
  await station.stop();
  const store = new Database(join(station.dataFolder, 'station.db'));
  store.prepare('INSERT INTO variables VALUES (?, ?)').run('line_gain', '6');
  store.close();
  await station.start();
  await setParams(station, 'flange', { gain_db: { __var: 'line_gain' } });

  await panel.open('tune');
  await expect(page.getByRole('status', { name: 'Gain' })).toHaveText('Variable line_gain6 dB');
  await expect(panel.field('Gain')).toBeHidden();
});
