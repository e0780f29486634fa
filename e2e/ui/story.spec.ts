import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { sharedData } from '../../test/outside.ts';
import { expect, setParams, storedDevice, test } from './panel.ts';
import { differenceFrom, expectBrightness, expectMoving, firstPicture, look } from './pixels.ts';

test('the demo cell shows moving images, and two taps show another product', async ({ panel }) => {
  await panel.open();
  await expect(panel.bar).toContainText('Running');
  await expect(panel.bar).toContainText('Commissioning');
  await expect(panel.recipe).toContainText('Flange DN40');
  await expectMoving(panel.image('Top'));
  await expect(panel.camera('Top')).toContainText(/\d\.\d frames\/s\d+ skipped/);

  await panel.pickRecipe('Mounting bracket');
  await expect(panel.recipe).toContainText('Mounting bracket');
  await expect(panel.dialog).toBeHidden();
  // Against the light, the belt is bright and the bracket in the middle is dark.
  await expect
    .poll(async () => {
      const greys = (await look(panel.image('Backlight'))).grid.map(([grey]) => grey);
      return greys[4] > 140 && Math.min(greys[5], greys[6], greys[9], greys[10]) < 100;
    })
    .toBe(true);
  await expectMoving(panel.image('Top'));

  const small = await panel.image('Backlight').boundingBox();
  await panel.button('Enlarge', panel.camera('Backlight')).click();
  await expect(panel.image('Top')).toBeHidden();
  expect((await panel.image('Backlight').boundingBox()).width).toBeGreaterThan(small.width * 1.5);
  await panel.button('Show all cameras').click();
  await expectMoving(panel.image('Top'));
});

test('exposure changes the image, and is discarded, committed and kept through a restart', async ({
  panel,
  page,
  station,
}) => {
  await panel.open('tune');
  const image = panel.image('Top');
  const usual = (await firstPicture(image)).brightness;
  const original = await panel.field('Exposure').inputValue();
  await expect(panel.button('Commit')).toBeDisabled();

  await panel.enter('Exposure', '16000');
  await expectBrightness(image).toBeGreaterThan(usual * 2);
  await expect(panel.field('Exposure')).toHaveAccessibleDescription(/Was \d\s\d+\sµs/);
  await expect(panel.recipe).toContainText('Draft');

  await panel.button('Discard').click();
  await panel.button('Cancel').click();
  await expect(panel.field('Exposure')).toHaveValue('16\u202f000');
  await panel.button('Discard').click();
  await panel.button('Discard', panel.dialog).click();
  await expect(panel.field('Exposure')).toHaveValue(original);
  await expectBrightness(image).toBeLessThan(usual * 1.5);

  // The tap on Commit also ends the typing.
  await panel.enter('Exposure', '9000');
  await panel.field('Exposure').fill('12000');
  await panel.button('Commit').click();
  await expect(page.getByText('No changes since revision 2')).toBeVisible();
  expect((await storedDevice(station, 'flange')).committed.exposure_us).toBe(12_000);

  await panel.enter('Gain', '2,5');
  await expect(page.getByText('1 change, not committed')).toBeVisible();
  await station.restart();
  await page.reload();
  await expect(panel.field('Exposure')).toHaveValue('12\u202f000');
  await expect(panel.button('Revert Exposure')).toBeHidden();
  await expect(panel.field('Gain')).toHaveValue('2.5');
  await expectBrightness(image).toBeGreaterThan(usual * 2);

  await panel.button('Revert Gain').click();
  await expect(panel.field('Gain')).toHaveValue('0');
  await expect(panel.recipe).not.toContainText('Draft');
});

test('a switch with a draft open asks to cancel, discard or commit', async ({ panel, station }) => {
  const gain = async (recipe) => {
    const { params, committed } = await storedDevice(station, recipe);
    return [params.gain_db, committed.gain_db];
  };
  await setParams(station, 'flange', { gain_db: 3 });
  await panel.open('service');

  await panel.pickRecipe('Spur gear Z24');
  await panel.button('Cancel').click();
  await expect(panel.recipe).toContainText('Flange DN40Draft');
  expect(await gain('flange')).toEqual([3, undefined]);

  await panel.pickRecipe('Spur gear Z24');
  await panel.button('Discard and switch').click();
  await expect(panel.recipe).toHaveText('Recipe 2Spur gear Z24');
  expect(await gain('flange')).toEqual([undefined, undefined]);

  await setParams(station, 'gear', { gain_db: 4 });
  await panel.pickRecipe('Flange DN40');
  await panel.button('Commit and switch').click();
  await expect(panel.recipe).toHaveText('Recipe 1Flange DN40');
  expect(await gain('gear')).toEqual([4, 4]);
});

test('a file camera shows the ball-screw photographs', async ({ panel }) => {
  const folder = sharedData('images/ball-screw', (reason) => test.skip(true, reason));
  const files = readdirSync(folder).sort();
  await panel.open('tune');
  await panel.pickRecipe('Image replay');
  await panel.enter('Folder', folder);

  const camera = panel.camera('Photos');
  await expect(camera).toContainText('1130 × 460 px');
  await expectMoving(panel.image('Photos'));
  await panel.button('Pause').click();
  await expect(camera).toContainText('Paused');

  const shownFile = async () => {
    const text = await camera.textContent();
    return files.findIndex((file) => text.includes(file));
  };
  const before = await shownFile();
  await panel.button('Next').click();
  await expect.poll(shownFile).not.toBe(before);
  await expect
    .poll(async () => differenceFrom(panel.image('Photos'), join(folder, files[await shownFile()])))
    .toBeLessThan(3);
});
