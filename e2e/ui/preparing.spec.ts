import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from './panel.ts';
import { fingerOn } from './touch.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 }, hasTouch: true });

const SIZE = { width: 640, height: 480 };

async function writePlate(path, x) {
  const shapes = `<path d="M${x} 180h120v50h-70v70h-50z" fill="#222"/>`;
  const svg = `<svg width="640" height="480"><rect width="640" height="480" fill="#ccc"/>${shapes}</svg>`;
  await sharp(Buffer.from(svg)).removeAlpha().png().toFile(path);
  return path;
}

test('an engineer prepares the next product on files, through a switch to it, and commits', async ({
  panel,
  page,
  station,
}) => {
  const folder = station.dataFolder;
  const files = [
    await writePlate(join(folder, 'a.png'), 260),
    await writePlate(join(folder, 'b.png'), 300),
  ];
  const devices = [
    { type: 'file-camera', name: 'Top', params: { folder, interval_ms: 500 } },
    { type: 'inspection', name: 'Inspection', params: { trigger: 'command', timeout_ms: 30_000 } },
  ];
  const { number } = await station.api('POST', '/recipes', {
    title: 'Plate',
    id: 'next plate',
    devices,
  });
  await station.api('POST', '/recipes', { title: 'Washer', id: 'running', devices });
  await station.api('POST', '/recipes/running/activate', {});
  const inspect = () => station.api('POST', '/inspection/trigger', {});
  const running = async () => (await station.api('GET', '/station')).devices;
  await expect.poll(async () => (await station.api('GET', '/station')).state).toBe('running');
  const before = await running();
  const { resultId } = await inspect();
  const bench = panel.camera('Inspection');

  await panel.open('tune');
  await panel.button('Recipe to set up: Washer').tap();
  await panel.dialog.getByRole('option', { name: 'next plate' }).tap();
  await expect(page.getByText('Not running. The line runs “Washer”.')).toBeVisible();
  await expect(page.getByText('No live image')).toBeVisible();
  await page.getByRole('radio', { name: 'Inspection' }).tap();
  await expectUsable(page, 'A recipe that does not run', { axe: false });
  await panel.button('Choose an image').tap();
  await expect(panel.button(`Result ${resultId}`)).toBeVisible();
  await panel.chooseFile('Open files', files);
  await expect(panel.button('a.png')).toBeVisible();
  await expectUsable(page, 'Images to set up on');
  await panel.button('a.png').tap();
  await expect(bench).toContainText('a.png, held');

  await panel.button('Add tool').tap();
  await panel.dialog.getByRole('button', { name: /^Locate/ }).tap();
  await expect(page.getByRole('heading', { name: 'Locate' })).toBeVisible();
  await (await fingerOn(panel, SIZE)).drag([220, 140], [420, 340]);
  await expect(page.getByRole('radio', { name: 'Rectangle' })).toBeChecked();
  await page.getByRole('button', { name: /^Teach/ }).tap();
  await expect(bench).toContainText('Pass');
  await panel.button('Known good').tap();
  await expectUsable(page, 'Taught on a file', { axe: false });
  expect(await running()).toEqual(before);

  await station.api('POST', `/recipe-numbers/${number}/activate`, {});
  await expect(page.getByText('The line runs revision 1 until you commit.')).toBeVisible();
  await expect(page.getByRole('checkbox', { name: 'Hold changes back' })).toBeChecked();
  await expect(panel.recipe).toContainText('Plate');
  await expect(panel.recipe).not.toContainText('Draft');
  await panel.button('Images to set up on').tap();
  await panel.chooseFile('Open files', files[1]);
  await expect(bench).toContainText('b.png, held');
  await expect(bench).toContainText('Pass');
  await expectUsable(page, 'Changes held back', { axe: false });
  // The revision has no tool, so it passes no part.
  expect(await inspect()).toMatchObject({ pass: false, reason: expect.stringMatching(/no tool/i) });

  await panel.button('Commit').tap();
  await expect(page.getByText('The line runs revision 2 until you commit.')).toBeVisible();
  expect((await inspect()).pass).toBe(true);
});
