import { expect, setParams, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

for (const colorScheme of ['light', 'dark']) {
  test(`each screen passes axe and suits a finger, in the ${colorScheme} theme`, async ({
    panel,
    page,
    station,
  }) => {
    await setParams(station, 'flange', { frame_rate: 1 });
    const params = { folder: station.dataFolder };
    await station.api('POST', '/recipes/flange/devices', {
      type: 'file-camera',
      name: 'Side',
      params,
    });
    await page.emulateMedia({ colorScheme });
    await panel.open();
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);

    const landmarks = {
      Run: '1224 × 1024 px',
      Recipes: 'Spur gear Z24',
      Alarms: 'High',
      Service: 'Simulated camera',
      Tune: '2 changes, not committed',
    };
    for (const [screen, text] of Object.entries(landmarks)) {
      await panel.goTo(screen);
      await expect(page.getByRole('main').getByText(text, { exact: true })).toBeVisible();
      await expectUsable(page, screen);
    }

    const openers = ['Number pad for Exposure', 'Add device'].map((name) => panel.button(name));
    for (const opener of [panel.recipe, ...openers]) {
      await opener.click();
      await expectUsable(page, await panel.dialog.getByRole('heading').textContent());
      await panel.button('Close').click();
    }
  });
}

test('the chosen theme and the screen outlast a reload', async ({ panel, page }) => {
  await panel.open();
  await panel.button('Use the dark theme').click();
  await panel.goTo('Service');
  await page.reload();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Service');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');

  await panel.button('Full screen').click();
  await expect(panel.button('Leave full screen')).toBeVisible();
});
