import AxeBuilder from '@axe-core/playwright';
import { expect } from './panel.ts';

/** Axe finds no fault, and each control suits a finger. SCREENSHOTS names a folder for a picture. */
export async function expectUsable(page, what) {
  const { SCREENSHOTS } = process.env;
  const theme = await page.locator('html').getAttribute('data-theme');
  if (SCREENSHOTS) await page.screenshot({ path: `${SCREENSHOTS}/${what} ${theme}.png` });
  // Legacy mode spares a second page for each run, and there are no frames that would need it.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
  // React Aria's announcements stay a few seconds longer than the buttons that they name.
  axe.exclude('[data-live-announcer]');
  const { violations } = await axe.analyze();
  const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  expect.soft(faults, what).toEqual([]);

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
