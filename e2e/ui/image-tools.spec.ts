import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, setParams, storedDevice, test } from './panel.ts';
import { chartFolder, expectBrightness, expectCorners, expectMoving, RED } from './pixels.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

const figure = (page, name) => page.locator(`dt:text-is("${name}") + dd`);
const numberIn = async (locator) => Number.parseFloat(await locator.textContent());

/** From one place to another, each in shares of the element's width and height. */
async function drag(element, from, to) {
  const { x, y, width, height } = await element.boundingBox();
  const { mouse } = element.page();
  await mouse.move(x + width * from[0], y + height * from[1]);
  await mouse.down();
  await mouse.move(x + width * to[0], y + height * to[1], { steps: 4 });
  await mouse.up();
}

test('an engineer finds the exposure, undoes it and draws the region', async ({
  panel,
  page,
  station,
}) => {
  const stored = async (key) => (await storedDevice(station, 'flange')).params[key];
  await setParams(station, 'flange', { exposure_us: 60_000, frame_rate: 5 });
  await panel.open('tune');
  await panel.button('Levels').click();
  await panel.button('Mark clipped').click();
  await expect.poll(() => numberIn(figure(page, 'Clipped'))).toBeGreaterThan(10);
  await expectUsable(page, 'Levels');

  await panel.button('Find exposure').click();
  await expect.poll(() => stored('exposure_us')).toBeLessThan(20_000);
  await expect.poll(() => numberIn(figure(page, 'Clipped'))).toBeLessThan(2);
  const found = await stored('exposure_us');
  await panel.button('Undo').click();
  await expect.poll(() => stored('exposure_us')).toBe(60_000);
  await panel.button('Redo').click();
  await expect.poll(() => stored('exposure_us')).toBe(found);

  await panel.button('Region').click();
  await drag(panel.image('Top'), [0.3, 0.35], [0.7, 0.6]);
  await expectUsable(page, 'Region');
  const [, width, height] = /(\d+) × (\d+) px at/.exec(
    await page.locator('.tool-panel').innerText(),
  );
  await panel.button('Apply').click();
  await expect(panel.camera('Top')).toContainText(`${width} × ${height} px`);
  expect(await stored('offset_x')).toBeGreaterThan(200);
  await panel.button('Whole sensor').click();
  await expect(panel.camera('Top')).toContainText('1224 × 1024 px');
});

test('a change that would overload the link waits for an answer', async ({
  panel,
  page,
  station,
}) => {
  await setParams(station, 'flange', { pixel_format: 'Mono16' });
  await panel.open('tune');
  await expect(page.locator('.link-load')).toContainText('of 125 MB/s');
  await panel.enter('Frame rate', '60');
  await expect(page.getByText(/This needs 15\d MB\/s/)).toBeVisible();
  await expectUsable(page, 'Overload');
  await panel.button('Cancel').click();
  expect((await storedDevice(station, 'flange')).params.binning).toBeUndefined();
});

test('a deep image is measured at full depth, and blur lowers the focus score', async ({
  panel,
  page,
  station,
}) => {
  // Bars of 16 px, at levels that 8 bits cannot tell apart from black.
  const bars = Uint16Array.from({ length: 256 * 256 }, (_, at) => (at & 16 ? 200 : 100));
  const image = () => sharp(bars, { raw: { width: 256, height: 256, channels: 1 } });
  const save = (from, name) => from.toColourspace('grey16').toFile(join(station.dataFolder, name));
  await save(image(), '1.png');
  await save(sharp(join(station.dataFolder, '1.png')).blur(3), '2.png');
  const params = { folder: station.dataFolder, interval_ms: 60_000 };
  await station.api('POST', '/recipes/flange/devices', {
    type: 'file-camera',
    name: 'Bars',
    params,
  });
  await panel.open('tune');
  await page.getByRole('radio', { name: 'Bars' }).click();

  await panel.button('Levels').click();
  await expect(figure(page, 'Min to max')).toHaveText('100–200');
  await panel.button('Stretch').click();
  await expect(page.getByText('Shown from 100 to 200')).toBeVisible();
  await expectUsable(page, 'Display range');
  await panel.button('Profile').click();
  await drag(panel.image('Bars'), [0.4, 0.3], [0.6, 0.7]);
  await expect(figure(page, 'Min to max')).toHaveText('100–200');
  await expectUsable(page, 'Profile');

  await panel.button('Focus').click();
  const score = page.getByRole('status', { name: 'Focus score' });
  await expect.poll(() => numberIn(score)).toBeGreaterThan(0);
  const sharpScore = await score.textContent();
  await panel.button('Next').click();
  await expect.poll(() => numberIn(score)).toBeLessThan(Number(sharpScore) * 0.8);
  await expect(page.locator('.focus-reading')).toContainText(`Peak ${sharpScore}`);
  await expectUsable(page, 'Focus');

  await panel.button('Focus').click();
  await page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.written = [];
    CanvasRenderingContext2D.prototype.fillText = function (...args) {
      window.written.push(args[0]);
      fillText.apply(this, args);
    };
  });
  await panel.button('Previous').click();
  for (let press = 0; press < 12; press++) await panel.image('Bars').press('+');
  await expect.poll(() => page.evaluate(() => window.written.slice(-50))).toContain('200');
  await expectUsable(page, 'Pixel values');
});

test('the reference shows drift in the light', async ({ panel, page, station }) => {
  await setParams(station, 'flange', { frame_rate: 3 });
  await panel.open('tune');
  await panel.button('Compare').click();
  await panel.button('Commit').click();
  const shown = page.getByRole('combobox', { name: 'Reference shown' });
  await expect(shown).toContainText('Reference of revision 2');
  await panel.enter('Exposure', '500');
  await expectBrightness(panel.image('Top')).toBeLessThan(20);
  const reference = page.getByRole('img', { name: 'Reference' });
  const meanOf = async (element) =>
    (await sharp(await element.screenshot()).stats()).channels[1].mean;
  await expect(reference).toHaveJSProperty('naturalWidth', 1224);
  await expectUsable(page, 'Wipe');
  await page.getByRole('radio', { name: 'Side by side' }).click();
  await expect
    .poll(
      async () =>
        (await meanOf(page.locator('.reference-pane'))) - (await meanOf(panel.image('Top'))),
    )
    .toBeGreaterThan(5);
  await expectUsable(page, 'Side by side');

  await panel.button('Take reference').click({ force: true });
  await expect(page.getByRole('tooltip')).toHaveText('Commit or discard the draft first.');
  await panel.button('Commit').click();
  await panel.button('Take reference').click();
  await panel.button('Take reference', page.getByRole('alertdialog')).click();
  await expect(shown.getByRole('option')).toHaveText([/of revision 3/, /Earlier: revision 2/]);
});

test('a recording and dropped images play in a file camera', async ({ panel, page, station }) => {
  await panel.open('tune');
  await panel.button('Record').click();
  await panel.enter('Limit', '1,000');
  await expect(panel.field('Limit')).toHaveAccessibleDescription(/Enter 1000 or 1\./);
  await expect(panel.button('Record', panel.dialog)).toBeDisabled();
  await panel.field('Limit').fill('3');
  await panel.field('Limit').blur();
  await panel.button('Record', panel.dialog).click();
  await expect(panel.dialog).toContainText(/Last recording: [1-9]/);
  await expect(panel.bar).not.toContainText('Draft');

  const chart = [...readFileSync(join(await chartFolder(station.dataFolder), 'chart.png'))];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], 'Prüfbild.PNG'));
    transfer.items.add(new File(['not an image'], 'notes.png'));
    return transfer;
  }, chart);
  await panel.field('Collection').fill('Charts');
  await page.getByRole('region', { name: 'Collections' }).dispatchEvent('drop', { dataTransfer });
  await expect(panel.dialog.getByRole('alert')).toContainText('notes.png');
  await expect(panel.dialog.getByRole('listitem').first()).toContainText('Charts 1 image');
  await expectUsable(page, 'Collections');

  await panel.button('Play Charts').click();
  await expect(page.getByRole('alertdialog')).toContainText('will judge the recorded images');
  await panel.button('Play', page.getByRole('alertdialog')).click();
  await expectCorners(panel.image('Charts')).toContainEqual(RED);
  await panel.button('Record').click();
  await panel.button('Play Top').click();
  await expectMoving(panel.image('Charts'));
  const { devices } = await station.api('GET', '/recipes/flange');
  expect(devices[1].params.camera).toBe(devices.at(-1).id);
  await expectUsable(page, 'Replay');
  await panel.button('Record').click();
  await panel.button('Delete Top').click();
  await expect(page.getByRole('alertdialog')).toContainText(/The recipe .*[Ff]lange.* plays this/);
  await panel.button('Cancel', page.getByRole('alertdialog')).click();
  await panel.button('Delete Charts').click();
  await panel.button('Delete', page.getByRole('alertdialog')).click();
  await expect.poll(() => readdirSync(join(station.dataFolder, 'collections'))).toEqual(['Top']);
  await expect(page.getByRole('alertdialog')).toBeHidden();
  await panel.button('Close', panel.dialog).click();
  await panel.goTo('Run');
  await expect(page.getByRole('region', { name: 'State of the line' })).toBeVisible();
  await expect(page.getByText('“Top” is inspected, not the real parts')).toBeVisible();
  await expectUsable(page, 'Replay on Run', { axe: false });
  await panel.goTo('Tune');
  await panel.button('Back to Top').click();
  await expect(page.getByText('No changes since revision')).toBeVisible();
});
