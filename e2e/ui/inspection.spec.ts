import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawWashers } from '../washers.ts';
import { expect, Panel, setParams, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

/** Drags from one pixel of a 640 by 480 image to another, and calls `held` before it lets go. */
async function drag(panel, from, to, held = async () => {}) {
  const box = await panel.image('Inspection').boundingBox();
  const scale = Math.min(box.width / 640, box.height / 480);
  const place = ([x, y]) => [
    box.x + box.width / 2 + (x - 320) * scale,
    box.y + box.height / 2 + (y - 240) * scale,
  ];
  const { mouse } = panel.page;
  await mouse.move(...place(from));
  await mouse.down();
  await mouse.move(...place(to), { steps: 4 });
  await held();
  await mouse.up();
}

test('an engineer sets up a tool by mouse, and an operator sees a reject and acknowledges its alarm', async ({
  panel,
  page,
  station,
}) => {
  const folder = join(station.dataFolder, 'washers');
  await drawWashers(folder, [120, 121, 126]);
  const devices = [{ type: 'file-camera', name: 'Top', params: { folder, interval_ms: 60_000 } }];
  await station.api('POST', '/recipes', { title: 'Washer', id: 'washer', devices });
  await station.api('POST', '/recipes/washer/activate', {});
  await panel.open('tune');
  await panel.button('Pause').click();
  await panel.button('Add device').click();
  await page.getByRole('option', { name: 'Inspection' }).click();
  await panel.button('Add device', panel.dialog).click();
  const bench = panel.camera('Inspection');
  const part = (name) => page.getByRole('radio', { name, exact: true }).click();
  await expect(bench).toContainText('No tool is set up');

  await part('Scale');
  await panel.button('Set a scale').click();
  await panel.enter('Length of the scale', '30');
  await expect(page.getByText('320.0 px, so one pixel is 0.09375 mm')).toBeVisible();
  await drag(panel, [170, 400], [470, 400]);
  await expect(page.getByText(/one pixel is 0\.(1|099)/)).toBeVisible();
  await part('Settings');
  await panel.enter('Rejects in a row', '1');
  await part('Tools');
  await panel.button('Add tool').click();
  await expectUsable(page, 'Add tool');
  await panel.dialog.getByRole('button', { name: 'Caliper' }).click();
  await panel.enter('Name', 'Bore');
  await part('Circle');
  const diameter = page.getByRole('button', { name: /^Diameter/ });
  await drag(panel, [400, 240], [465, 240], () =>
    expect(diameter).toContainText(/(29\.9|30)[.\d]*.mm/),
  );
  await drag(panel, [465, 240], [385, 240], () =>
    expect(diameter).toContainText(/(11\.9|12)[.\d]*.mm/),
  );
  await diameter.click();
  await panel.enter('Diameter, at least', '11');
  await panel.enter('Diameter, at most', '12.2');
  await expect(diameter).toContainText(/11.* to 12\.2/);
  await panel.button('Number pad for Diameter, at least').click();
  await expectUsable(page, 'Number pad');
  await panel.button('No value').click();
  await expect(diameter).toContainText('12.2 mm or less');
  await expect(bench).toContainText('Pass');
  await expectUsable(page, 'Tool');
  await panel.button('Known good').click();
  await panel.button('Commit').click();
  await expect(page.getByText('Committed as revision 2')).toBeVisible();

  await panel.goTo('Run');
  const verdict = page.getByRole('status', { name: 'Verdict' });
  const counter = (name) => page.locator(`[data-counter="${name}"] dd`);
  await panel.button('Hold on reject').click();
  await panel.button('Inspect').click();
  await expect(verdict).toContainText('Pass');
  await panel.button('Inspect').click();
  await expect(verdict).toContainText(/Fail.*Bore diameter 12\.\d\d\smm, limit 12\.20/);
  await expect(panel.bar).toContainText('1 or more parts in a row were rejected');
  await expectUsable(page, 'Reject');
  await panel.button('Inspect').click();
  await expect(counter('total')).toHaveText('3');
  await expect(counter('yield')).toHaveText('66.6 %');
  await expect(panel.camera('Top')).toContainText('washer-3.png');
  await panel.button('Go on').click();
  await expect(panel.camera('Top')).toContainText('washer-1.png');

  await panel.goTo('Alarms');
  await expect(page.getByRole('listitem')).toContainText('Cleared, not acknowledged');
  await expectUsable(page, 'Alarm');
  await panel.button('Acknowledge').click();
  await expect(panel.bar).toContainText('No alarms');
  await page.getByRole('link', { name: 'History' }).click();
  await expect(page.getByRole('row')).toContainText(['Event', 'Acknowledged', 'Cleared', 'Raised']);

  await test.step('a looser limit is tried on the stored reject, and the commit warns of it', async () => {
    await panel.goTo('Run');
    await page.getByRole('button', { name: 'Bore diameter too high' }).click();
    await panel.button('Tune on it').click();
    await expect(bench).toContainText(/Fail.*Bore diameter/);
    await expectUsable(page, 'Reason', { axe: false });
    await page.getByRole('button', { name: /^Bore/ }).click();
    await diameter.click();
    await panel.enter('Diameter, at most', '13');
    await expect(bench).toContainText('Pass');
    await panel.button('Try').click();
    await expect(panel.dialog).toContainText('1 of 1 verdict would change.');
    await page.getByLabel('Result 2 is known as').selectOption('Bad');
    await expect(panel.dialog).toContainText('Known bad, but passes');
    await expectUsable(page, 'Trial');
    await panel.button('Close').click();
    await panel.button('Commit').click();
    await expect(panel.dialog).toContainText('The draft gets 1 known image wrong.');
    await expectUsable(page, 'Commit');
    await panel.button('Commit anyway').click();
    await expect(page.getByText('Committed as revision 3')).toBeVisible();
  });
});

test('the demo judges its parts, and the Results screen shows why', async ({ page, station }) => {
  const panel = new Panel(page, station.url);
  await setParams(station, 'flange', {
    defect_percent: 60,
    part_interval_ms: 1000,
    frame_rate: 10,
  });
  await page.emulateMedia({ colorScheme: 'dark' });
  await panel.open();
  const counts = async () => (await station.api('GET', '/period')).counts[0] ?? {};
  await expect
    .poll(async () => Math.min((await counts()).passed, (await counts()).failed), {
      timeout: 60_000,
    })
    .toBeGreaterThan(1);
  await expectUsable(page, 'Run with results');
  await panel.button('Pause').click();
  await expect(panel.button('Run')).toBeVisible();
  await setParams(station, 'flange', { trigger_mode: 'On' });

  await panel.goTo('Results');
  await expect(page.getByRole('row', { name: 'Pass' }).first()).toBeVisible();
  await expectUsable(page, 'Results');
  await page.getByRole('link', { name: 'Trend' }).click();
  await expect(page.getByRole('img', { name: 'Histogram of Bore 1 › Diameter' })).toBeVisible();
  await expect(page.getByText('17.6 to 18.6 mm')).toBeVisible();
  await expectUsable(page, 'Trend');
  await page.getByRole('link', { name: 'Reasons' }).click();
  await expect(page.locator('.rank').first()).toBeVisible();
  await expectUsable(page, 'Reasons');
  await page.locator('.rank').first().click();
  await expect(page.getByRole('row', { name: 'Pass' })).toHaveCount(0);
  await page.getByRole('row', { name: 'Fail' }).first().click();
  await expect(page.getByRole('img', { name: 'The part’s image' })).toBeVisible();
  await expect(panel.dialog).toContainText(/Flange DN40, (revision|draft)/);
  await expectUsable(page, 'Result');
  await panel.button('Close').click();

  await panel.button('Export CSV').click();
  const lines = readFileSync(await panel.save('Export CSV', station.dataFolder), 'utf8')
    .trimEnd()
    .split('\r\n');
  expect(lines[0]).toContain('Bore 1.diameter (mm)');
  expect(lines).toHaveLength(await page.getByRole('row').count());

  await panel.goTo('Run');
  await panel.button('New batch').click();
  await panel.enter('Name of the batch, if it has one', 'Order 7');
  await expect(page.getByRole('heading', { name: 'Order 7' })).toBeVisible();
  await expect(page.locator('[data-counter="total"] dd')).toHaveText('0');
});
