// Retakes the pictures in docs/images from a real station: npm run screenshots
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { packageFolder } from '../bin/pinned-node.js';
import { ServedStation, sightline } from '../e2e/station.ts';
import { Panel, setParams } from '../e2e/ui/panel.ts';
import { look } from '../e2e/ui/pixels.ts';
import { findChromium } from './browser.js';

/** @param {string} name */
const imageFile = (name) => join(packageFolder, 'docs/images', `${name}.png`);

/** @type {(page: import('@playwright/test').Page, name: string) => Promise<void>} */
async function settled(page, name) {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1500);
  await page.screenshot({ path: imageFile(name) });
}

/**
 * Waits until a new part has come to rest under the camera, and takes the picture.
 * @param {Panel} panel
 * @param {string} name
 */
async function capture(panel, name) {
  const { page } = panel;
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.activeElement.blur());
  const middle = async () => {
    await page.waitForTimeout(300);
    const { grid } = await look(panel.image('Top'));
    return [5, 6, 9, 10].map((cell) => grid[cell]?.[0] ?? 0);
  };
  for (const wanted of ['moving', 'resting']) {
    let [before, now] = [await middle(), await middle()];
    const state = () =>
      now.some((grey, at) => Math.abs(grey - before[at]) > 1) ? 'moving' : 'resting';
    while (state() !== wanted) [before, now] = [now, await middle()];
  }
  await page.screenshot({ path: imageFile(name) });
}

const station = new ServedStation();
const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ['--disable-gpu', '--disable-lcd-text'],
  ignoreDefaultArgs: ['--hide-scrollbars'],
});
try {
  await station.start();
  await setParams(station, 'flange', { defect_percent: 30, part_interval_ms: 1500, seed: 4 });
  await station.api('POST', '/recipes/flange/commit', {});
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const panel = new Panel(page, station.url);
  await panel.open();
  await page.locator('.reject').nth(2).waitFor({ timeout: 120_000 });
  await page
    .getByRole('status', { name: 'Verdict' })
    .getByText('diameter')
    .waitFor({ timeout: 120_000 });
  await page.waitForTimeout(200);
  await page.screenshot({ path: imageFile('run') });

  await panel.recipe.click();
  await settled(page, 'switcher');
  await page.keyboard.press('Escape');

  await panel.goTo('Tune');
  await page.getByRole('radio', { name: 'Inspection' }).click();
  await page.getByRole('button', { name: /^Bore 1/ }).click();
  await page.getByRole('button', { name: /^Diameter.*\d.mm.*mm/ }).click();
  await page.screenshot({ path: imageFile('inspection') });

  await panel.open('results/trend');
  await page.getByLabel('Measurement').selectOption({ label: 'Bore 4 › Diameter (mm)' });
  await settled(page, 'trend');

  await panel.pickRecipe('Spur gear Z24');
  await panel.recipe.getByText('Recipe 2').waitFor();
  await panel.button('Use the dark theme').click();
  await panel.goTo('Tune');
  await panel.enter('Exposure', '5200');
  await capture(panel, 'tune');

  const archive = join(station.dataFolder, 'line-2.slrecipe');
  const data = ['--data', station.dataFolder];
  await sightline(['recipe', 'export', 'flange', 'gear', '--drafts', '-o', archive, ...data]);
  await station.api('POST', '/recipes/gear/discard', {});
  await panel.button('Use the light theme').click();
  await panel.goTo('Recipes');
  await panel.chooseFile('Import', archive);
  await panel.dialog.getByText(/^\d+ difference/).waitFor();
  await settled(page, 'import');
  await page.keyboard.press('Escape');

  await station.api('POST', '/recipes/tray/activate', {});
  await panel.goTo('Run');
  await page.getByRole('status', { name: 'Verdict' }).getByText('Pitch').waitFor();
  await page.waitForTimeout(700);
  await page.screenshot({ path: imageFile('tray') });
} finally {
  await browser.close();
  await station.remove();
}
