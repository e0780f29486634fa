import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './panel.ts';
import { expectMoving } from './pixels.ts';

test('a new recipe is found by search, and markup in its title stays text', async ({
  panel,
  page,
}) => {
  const title = '<b>Gehäuse</b> & {{title}} $t(app.name)';
  await panel.open('recipes');
  await panel.button('New recipe').click();
  await panel.button('Create').click();
  await expect(panel.dialog).toContainText('Enter a title.');
  await panel.enter('Title', title);
  await expect(page.getByText(`Created “${title}”`)).toBeVisible();

  await page.getByRole('searchbox').fill('GEHAUSE');
  await expect(page.getByRole('main').getByRole('listitem')).toHaveCount(1);
  await panel.button(`Activate ${title}`).click();
  await expect(panel.recipe).toHaveText(`Recipe 5${title}`);
  await panel.goTo('Run');
  await expect(page.getByText('This recipe has no camera')).toBeVisible();

  // By keyboard alone.
  await panel.recipe.press('Enter');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await page.keyboard.type('hobbed');
  await expect(page.getByRole('option')).toHaveText([/Spur gear Z24/]);
  await expect(page.getByRole('searchbox')).toHaveAttribute('aria-activedescendant', /gear/);
  await page.keyboard.press('Enter');
  await expect(panel.recipe).toContainText('Spur gear Z24');
});

test('a refused switch says why, and the old recipe runs on', async ({ panel, station }) => {
  const camera = (name) => ({ type: 'simulated-camera', name, params: { serial: 'SIM-0009' } });
  const devices = [camera('Left'), camera('Right')];
  await station.api('POST', '/recipes', { title: 'One camera twice', devices });
  await panel.open();
  await panel.pickRecipe('One camera twice');
  await expect(panel.dialog).toContainText('Give each device a camera of its own.');
  await expect(panel.dialog).toContainText('“Flange DN40” is still active and runs on.');
  await panel.button('OK').click();
  await expectMoving(panel.image('Top'));
});

test('a damaged store is reported, and its backup is restored with one tap', async ({
  panel,
  page,
  station,
}) => {
  await station.stop();
  rmSync(join(station.dataFolder, 'station.db-wal'), { force: true });
  writeFileSync(join(station.dataFolder, 'station.db'), 'not a database '.repeat(500));
  await station.start();

  await panel.open();
  const report = page.getByRole('alert');
  await expect(report).toContainText('Cause: file is not a database');
  await expect(report).toContainText(join(station.dataFolder, 'damaged'));
  await panel.button('Restore backup').click();
  await expect(report).toBeHidden();
  await expectMoving(panel.image('Top'));
});
