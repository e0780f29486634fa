// Retakes the pictures in docs/images from a real station: npm run screenshots
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { packageFolder } from '../bin/pinned-node.js';
import { ServedStation } from '../e2e/station.ts';
import { Panel } from '../e2e/ui/panel.ts';
import { look } from '../e2e/ui/pixels.ts';
import { findChromium } from './browser.js';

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
  await page.screenshot({ path: join(packageFolder, 'docs/images', `${name}.png`) });
}

const station = new ServedStation();
const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ['--disable-gpu', '--disable-lcd-text'],
  ignoreDefaultArgs: ['--hide-scrollbars'],
});
try {
  await station.start();
  await station.api('POST', '/recipes/bracket/activate', {});
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const panel = new Panel(page, station.url);
  await panel.open();
  await capture(panel, 'run');

  await page.setViewportSize({ width: 1280, height: 800 });
  await panel.pickRecipe('Spur gear Z24');
  await panel.recipe.getByText('Recipe 2').waitFor();
  await panel.button('Use the dark theme').click();
  await panel.goTo('Tune');
  await panel.enter('Exposure', '5200');
  await capture(panel, 'tune');
} finally {
  await browser.close();
  await station.remove();
}
