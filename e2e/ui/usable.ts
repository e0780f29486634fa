import AxeBuilder from '@axe-core/playwright';
import { cutOff } from './cut-off.ts';
import { expect } from './panel.ts';

async function axeFaults(page) {
  // Legacy mode spares a second page for each run, and what is in a sandbox is not ours.
  const options = { resultTypes: ['violations'], iframes: false };
  const axe = new AxeBuilder({ page }).setLegacyMode().options(options);
  // React Aria's announcements stay a few seconds longer than the buttons that they name.
  axe.exclude('[data-live-announcer]');
  const { violations } = await axe.analyze();
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/**
 * Axe finds no fault, no word is cut off, and each control suits a finger. SCREENSHOTS names a
 * folder for a picture.
 */
export async function expectUsable(page, what, { axe = true } = {}) {
  const { SCREENSHOTS } = process.env;
  const theme = await page.locator('html').getAttribute('data-theme');
  if (SCREENSHOTS) await page.screenshot({ path: `${SCREENSHOTS}/${what} ${theme}.png` });
  if (axe) expect.soft(await axeFaults(page), what).toEqual([]);
  expect.soft(await page.evaluate(cutOff), `${what}: cut off`).toEqual([]);

  const awkward = await page.evaluate(() =>
    [...document.querySelectorAll('a, button, input, select, [role="option"]')]
      .filter((element) => {
        const { width, height, right } = (
          element.closest('.check') ?? element
        ).getBoundingClientRect();
        return (
          width > 1 &&
          !element.closest('[aria-hidden="true"]') &&
          (Math.min(width, height) < 43.9 || right > innerWidth)
        );
      })
      .map((element) => element.outerHTML),
  );
  expect.soft(awkward, `${what}: under 44 px or off the screen`).toEqual([]);
}
