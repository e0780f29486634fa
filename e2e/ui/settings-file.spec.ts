import { pfs } from '../../src/main/imaging/camera/settings-file/files.fixture.ts';
import { sightline } from '../station.ts';
import { expect, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

test('a settings file is previewed, taken as one step, and saved again', async ({
  panel,
  page,
  station,
}, info) => {
  const stored = async () => (await station.api('GET', '/recipes/flange')).devices[0].params;
  const drop = async (text) => {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], 'line 3.pfs'));
      return transfer;
    }, text);
    await panel.field('Exposure').dispatchEvent('drop', { dataTransfer });
  };
  const before = await stored();
  await panel.open('tune');
  await expect(panel.button('Import settings…')).toBeEnabled();
  await drop('Hello');
  await expect(page.getByRole('alert')).toContainText('not a file of camera settings');
  await panel.button('Close', panel.dialog).click();

  const lines = ['ExposureTimeAbs 2500.0', 'Gain {GainSelector=All} 3', 'TriggerMode On'];
  const file = pfs(...lines, 'AcquisitionFrameRate 1e+006', 'Gamma 1', 'GevSCPD 0');
  const choosing = page.waitForEvent('filechooser');
  await panel.button('Import settings…').click();
  await (await choosing).setFiles({ name: 'a.pfs', mimeType: '', buffer: Buffer.from(file) });
  await expect(panel.dialog).toContainText('This file changes how the camera is triggered');
  await expect(panel.dialog.getByRole('row', { name: 'Exposure' })).toContainText('2\u202f500');
  await expectUsable(page, 'Settings file');
  await page.getByRole('radio', { name: 'Not for this camera (2)' }).click();
  await expect(panel.dialog.getByRole('row', { name: 'Gamma' })).toContainText('does not have');
  await page.getByRole('radio', { name: 'Left out (1)' }).click();
  await expect(panel.dialog.getByRole('row', { name: 'GevSCPD' })).toContainText('link');
  await panel.button('Take into the draft').click();
  await expect.poll(stored).toMatchObject({ exposure_us: 2500, gain_db: 3, trigger_mode: 'On' });

  await expect(panel.field('Exposure')).toHaveValue('2\u202f500');
  const saving = page.waitForEvent('download');
  await panel.button('Save as .pfs').click();
  const saved = info.outputPath('saved.pfs');
  await (await saving).saveAs(saved);
  const listed = await sightline(['camera', 'settings', saved, '--json']);
  expect(JSON.parse(listed.stdout).features).toMatchObject({ ExposureTime: 2500, Gain: 3 });

  await panel.button('Undo').click();
  await expect.poll(stored).toEqual(before);
});
