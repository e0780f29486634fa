import { expect, Panel, test } from './panel.ts';
import { expectMoving } from './pixels.ts';

test('two clients stay in step', async ({ panel, context, station }) => {
  const other = new Panel(await context.newPage(), station.url);
  await panel.open('tune');
  await other.open('tune');

  await panel.enter('Gain', '7');
  await expect(other.field('Gain')).toHaveValue('7');
  await other.button('Commit').click();
  await expect(panel.page.getByText('No changes since revision 2')).toBeVisible();
  await other.pickRecipe('Image replay');
  await expect(panel.recipe).toContainText('Image replay');
  await expect(panel.field('Folder')).toBeVisible();
});

const losses = {
  dies: [(station) => station.stop('SIGKILL'), (station) => station.start()],
  'falls silent': [
    (station) => station.process.kill('SIGSTOP'),
    (station) => station.process.kill('SIGCONT'),
  ],
};

for (const [how, [lose, bringBack]] of Object.entries(losses)) {
  test(`a client whose station ${how} says so and recovers by itself`, async ({
    panel,
    page,
    station,
  }) => {
    await panel.open('tune');
    await expectMoving(panel.image('Top'));

    await lose(station);
    await expect(page.getByRole('alert')).toContainText('No connection to the station');
    await expect(panel.camera('Top')).toContainText('Not live: no connection');
    await expect(panel.bar).toContainText('Alarms unknown');
    await expect(page.getByText('Running', { exact: true })).toHaveCount(0);
    await expect(panel.field('Exposure')).toBeDisabled();
    await expect(panel.recipe).toBeDisabled();

    await bringBack(station);
    await expect(page.getByRole('alert')).toBeHidden();
    await expectMoving(panel.image('Top'));
    await expect(panel.camera('Top')).not.toContainText('Not live');
    await panel.enter('Gain', '3');
    await expect(panel.recipe).toContainText('Draft');
  });
}
