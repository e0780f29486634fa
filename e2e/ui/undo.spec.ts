import { join } from 'node:path';
import { drawWashers } from '../washers.ts';
import { expect, test } from './panel.ts';

test.use({ viewport: { width: 1024, height: 768 } });

test("an engineer's steps and held image outlast other tabs and screens, and undo is theirs alone", async ({
  panel,
  page,
  station,
}) => {
  const folder = join(station.dataFolder, 'washers');
  await drawWashers(folder, [120, 121]);
  const region = { shape: 'circle', x: 320, y: 240, radius: 60 };
  const bore = { type: 'caliper', name: 'Bore', region, limits: { diameter: { max: 125 } } };
  const tools = { bore, look: { type: 'difference', name: 'Look' } };
  const devices = [
    { type: 'file-camera', name: 'Top', params: { folder, interval_ms: 60_000 } },
    { type: 'inspection', name: 'Check', params: { tools, timeout_ms: 60_000 } },
  ];
  await station.api('POST', '/recipes', { title: 'Washer', id: 'washer', devices });
  await station.api('POST', '/recipes/washer/activate', {});
  const stored = async () => (await station.api('GET', '/recipes/washer')).devices[1];
  const { id } = await stored();
  const choose = (name) => page.getByRole('radio', { name: new RegExp(`^${name}`) }).click();
  const confirm = (verb) => panel.button(verb, page.getByRole('alertdialog')).click();
  const tool = (name) => page.getByRole('button', { name: new RegExp(`^${name}`) });
  const bench = panel.camera('Check');

  await panel.open('tune');
  await choose('Check');
  await expect(bench).toContainText('washer-1.png');
  await tool('Look').click();
  await panel.button('Teach').click();
  await panel.button('Add this part').click();
  await expect(tool('Parts taught')).toContainText('2');
  await panel.button('Teach anew').click();
  await confirm('Teach anew');
  await expect(tool('Parts taught')).toContainText('1');
  await panel.button('More for this tool').click();
  await page.getByRole('menuitem', { name: 'Remove tool' }).click();
  await confirm('Remove tool');

  await choose('Top');
  await panel.button('Next').click();
  await expect(panel.camera('Top')).toContainText('washer-2.png');
  await panel.goTo('Run');
  await panel.goTo('Tune');
  await choose('Check');
  await panel.button('Undo').click();
  await tool('Look').click();
  await expect(tool('Parts taught')).toContainText('1');
  await panel.button('Undo').click();
  await expect(tool('Parts taught')).toContainText('2');
  await expect(bench).toContainText('washer-1.png');

  await panel.button('All tools').click();
  await tool('Bore').click();
  await choose('Line');
  await expect(page.getByText('the limits were removed: Diameter')).toBeVisible();
  await expect(tool('Diameter')).toBeHidden();
  const setByOther = (contrast) =>
    station.api('PATCH', `/devices/${id}`, {
      changes: [{ path: ['tools', 'bore', 'contrast'], value: contrast }],
    });
  await setByOther(20);
  await panel.button('Undo').click();
  await expect
    .poll(async () => (await stored()).params.tools.bore)
    .toEqual({ ...bore, contrast: 20 });

  await expect(panel.field('Least contrast')).toHaveValue('20');
  await panel.enter('Least contrast', '30');
  await expect.poll(async () => (await stored()).params.tools.bore.contrast).toBe(30);
  await setByOther(40);
  await panel.button('Undo').click();
  await expect(page.getByText('That step can no longer be undone')).toBeVisible();
  expect((await stored()).params.tools.bore.contrast).toBe(40);
});
