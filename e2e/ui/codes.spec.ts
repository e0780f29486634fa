import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import bwip from 'bwip-js';
import sharp from 'sharp';
import { expect, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

test('Tune and a stored result show each code with its symbology and its GS1 fields', async ({
  panel,
  page,
  station,
}) => {
  const folder = join(station.dataFolder, 'labels');
  mkdirSync(folder);
  const drawn = (bcid, text) => bwip.toBuffer({ bcid, text, scale: 3, backgroundcolor: 'ffffff' });
  await sharp({ create: { width: 640, height: 480, channels: 3, background: '#fff' } })
    .composite([
      {
        input: await drawn('gs1datamatrix', '(01)04012345678901(10)A17(17)261231'),
        left: 60,
        top: 40,
      },
      { input: await drawn('code39', '100001'), left: 60, top: 220 },
    ])
    .toFile(join(folder, 'label.png'));
  const devices = [
    { type: 'file-camera', name: 'Top', params: { folder, interval_ms: 200 } },
    {
      type: 'inspection',
      name: 'Label',
      params: { images: 'all', tools: { code: { type: 'code' } } },
    },
  ];
  await station.api('POST', '/recipes', { title: 'Label', id: 'label', devices });
  await station.api('POST', '/recipes/label/activate', {});
  await panel.open('tune');
  await expect(panel.camera('Top')).toBeVisible();
  await page.getByRole('radio', { name: 'Label' }).click();
  await page.getByRole('button', { name: /^Code/ }).first().click();
  const reads = page.locator('.read');
  const shown = [/Data Matrix.*GTIN04012345678901LotA17Expiry date261231/, /100001.*Code 39/];
  await expect(reads).toHaveText(shown);
  await panel.enter('Expected text', '10000.');
  await expect(panel.camera('Label')).toContainText('The code does not match');
  await expectUsable(page, 'Code tool');
  await panel.enter('Expected text', '');
  await expect(panel.camera('Label')).not.toContainText('The code does not match');

  await station.api('POST', '/inspection/trigger', {});
  await panel.open('results');
  await page.getByRole('row').filter({ hasText: '04012345678901' }).first().click();
  await expect(panel.dialog.locator('.read')).toHaveText(shown);
  await expectUsable(page, 'Result with codes');
});
