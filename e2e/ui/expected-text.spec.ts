import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import bwip from 'bwip-js';
import sharp from 'sharp';
import { expect, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

test('print is compared with the text from the PLC, and the part is found by it', async ({
  panel,
  page,
  station,
}) => {
  const folder = join(station.dataFolder, 'labels');
  mkdirSync(folder);
  // The line under a bar code is print in a font that every machine has.
  const label = await bwip.toBuffer({
    bcid: 'code128',
    text: 'AB-4735',
    includetext: true,
    textyoffset: -10,
    height: 8,
    scale: 3,
    backgroundcolor: 'ffffff',
  });
  await sharp({ create: { width: 480, height: 320, channels: 3, background: '#fff' } })
    .composite([{ input: label, left: 60, top: 60 }])
    .toFile(join(folder, 'label.png'));
  const region = { shape: 'rectangle', x: 60, y: 140, width: 340, height: 70 };
  const tools = { print: { type: 'text', region }, code: { type: 'code', position: -1 } };
  const devices = [
    { type: 'file-camera', name: 'Top', params: { folder, interval_ms: 200 } },
    { type: 'inspection', name: 'Label', params: { images: 'all', timeout_ms: 60_000, tools } },
  ];
  await station.api('POST', '/recipes', { title: 'Label', id: 'label', devices });
  await station.api('POST', '/recipes/label/activate', {});
  // The inspection runs once its model has loaded.
  const stateOf = async () => (await station.api('GET', '/station')).state;
  await expect.poll(stateOf, { timeout: 120_000 }).toBe('running');
  await panel.open('tune');
  await expect(panel.camera('Top')).toBeVisible();
  await page.getByRole('radio', { name: 'Label' }).click();
  await page.getByRole('button', { name: /^Text/ }).first().click();
  const comparison = page.locator('.read');
  await expect(comparison).toHaveText(/AB-4735$/);

  await page.getByRole('button', { name: 'Date', exact: true }).click();
  await expect(comparison).toHaveText(/Expected\d\d\/\d\d\/\d{4}$/);
  await expectUsable(page, 'Expected date');
  await panel.enter('Days from today', '180');
  await page.getByRole('button', { name: 'Only read' }).click();
  await expect(panel.camera('Label')).toContainText('Pass');
  await page.getByRole('button', { name: 'Another tool', exact: true }).click();
  await page.getByRole('button', { name: 'From the PLC' }).click();
  await expect(panel.camera('Label')).toContainText('No text was sent with the part');
  await panel.enter('Expected text', 'AB-{sent}');
  await expect(page.getByLabel('Expected text', { exact: true })).toHaveValue('AB-{sent}');

  const trigger = (text) => station.api('POST', '/inspection/trigger', { text });
  await expect.poll(async () => (await trigger('4735')).pass).toBe(true);
  const reason = 'Character 6 of "AB-4735" is "3", not "8"';
  expect(await trigger('4785')).toMatchObject({ reason: `Text: ${reason}` });
  await panel.open('results');
  await page.getByRole('searchbox', { name: 'Code or text' }).fill('4785');
  await expect(page.locator('.result-row')).toHaveCount(1);
  await page.locator('.result-row').click();
  await expect(panel.dialog).toContainText('Text from the PLC4785');
  await panel.dialog.getByRole('button', { name: 'Tune on it' }).click();
  await expect(panel.camera('Label')).toContainText(reason);
});
