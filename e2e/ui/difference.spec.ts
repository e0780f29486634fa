import { join } from 'node:path';
import { drawWashers } from '../washers.ts';
import { expect, test } from './panel.ts';

test('a difference tool that is added aligns locally, and a stored one stays as it was', async ({
  panel,
  page,
  station,
}) => {
  const folder = join(station.dataFolder, 'washers');
  await drawWashers(folder, [120]);
  const old = { type: 'difference', name: 'Old' };
  const devices = [
    { type: 'file-camera', name: 'Top', params: { folder, interval_ms: 60_000 } },
    { type: 'inspection', name: 'Check', params: { tools: { old } } },
  ];
  await station.api('POST', '/recipes', { title: 'Washer', id: 'washer', devices });
  await station.api('POST', '/recipes/washer/activate', {});
  const storedTools = async () => {
    const recipe = await station.api('GET', '/recipes/washer');
    return Object.values(recipe.devices[1].params.tools);
  };

  await panel.open('tune');
  await page.getByRole('radio', { name: /^Check/ }).click();
  await panel.button('Add tool').click();
  await panel.dialog.getByRole('button', { name: /^Difference/ }).click();
  await expect
    .poll(storedTools)
    .toEqual([old, expect.objectContaining({ local_shift: 5, min_area: 8 })]);
});
