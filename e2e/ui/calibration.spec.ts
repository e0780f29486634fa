import { join } from 'node:path';
import { drawBoards, HOLE_DISTANCE, HOLE_PIXELS, pixelOf, TILTED_VIEWS } from '../boards.ts';
import { sightline } from '../station.ts';
import { expect, test } from './panel.ts';
import { fingerOn } from './touch.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 }, hasTouch: true });

const SIZE = { width: 640, height: 480 };

test('by touch alone, an engineer calibrates a camera and measures the distance of two holes', async ({
  panel,
  page,
  station,
}) => {
  test.slow();
  const folder = join(station.dataFolder, 'boards');
  const plate = drawBoards(folder).at(-1);
  const devices = [
    { type: 'file-camera', name: 'Top', params: { folder, interval_ms: 60_000 } },
    { type: 'inspection', name: 'Inspection', params: { trigger: 'continuous' } },
  ];
  await station.api('POST', '/recipes', { title: 'Plate', id: 'plate', devices });
  await station.api('POST', '/recipes/plate/activate', {});
  const counted = async () => (await station.api('GET', '/results?limit=30')).results.length;
  const dialog = page.getByRole('dialog', { name: 'Calibration of Top' });
  const side = dialog.locator('.calibration-side');
  const tap = (name, within = side) => panel.button(name, within).tap();
  const show = async (file) => {
    await dialog.locator('.tile-commands button').last().tap();
    await expect(dialog).toContainText(file);
  };
  const type = async (field, digits) => {
    await tap(`Number pad for ${field}`, page);
    const pad = page.getByRole('dialog', { name: field, exact: true });
    for (const digit of String(digits)) await tap(digit, pad);
    await pad.locator('[data-look="primary"]').tap();
    await expect(pad).toHaveCount(0);
  };
  const row = (name) => page.getByRole('button', { name: new RegExp(`^${name}( |$)`) }).first();

  await panel.open('tune');
  await page.getByRole('radio', { name: 'Inspection' }).tap();
  await page.getByRole('radio', { name: 'Scale' }).tap();
  await tap('Calibration', page);
  await tap('Calibrate');
  await type('Size of a square', 25);
  await expectUsable(page, 'Calibration board', { axe: false });
  await expect(panel.button('Next', side)).toBeDisabled();
  await tap('Pause inspection', dialog);
  await expect(dialog).toContainText('The inspection is paused');
  const countedBefore = await counted();
  await tap('Next');

  for (let number = 1; number <= TILTED_VIEWS; number++) {
    await tap('Add view');
    await expect(side).toContainText(`View ${number}`);
    await show(`${number + 1}-board.pgm`);
  }
  await tap('Add view');
  await tap(`Remove view ${TILTED_VIEWS + 1}`);
  await expect(side).toContainText('The board is found');
  await expectUsable(page, 'Calibration views', { axe: false });
  await tap('Next');
  await tap('Take the plane');
  await expect(side).toContainText(/Remaining error0\.0\d+.mm/);
  await expectUsable(page, 'Calibration plane', { axe: false });
  await tap('Use calibration');

  await tap('Check');
  await tap('Check against the board');
  await expect(side).toContainText('has not moved');
  await expectUsable(page, 'Calibration check', { axe: false });
  await tap('Back');

  await tap('Robot');
  await side.getByRole('radio', { name: 'Board corner' }).tap();
  const onBoard = await fingerOn(panel, SIZE, dialog.getByRole('img', { name: 'Image of Top' }));
  const corners = [
    [-100, -62.5, 0, 125],
    [100, -62.5, 200, 125],
    [-100, 62.5, 0, 0],
  ];
  for (const [index, [x, y, robotX, robotY]] of corners.entries()) {
    await expect(panel.button('Add point', side)).toBeEnabled();
    await tap('Add point');
    await onBoard.tap(pixelOf({ x: x + 3, y: y - 3 }));
    await type(`X${index + 1}`, robotX);
    await type(`Y${index + 1}`, robotY);
  }
  await expect(side).toContainText('mirror image');
  await expectUsable(page, 'Calibration robot');
  await tap('Use coordinates');
  await expect(side).toContainText("Robot's residual");
  await expectUsable(page, 'Calibration', { axe: false });
  const exported = await panel.save('Export', station.dataFolder, side);
  await show('plate.pgm');
  expect(await counted()).toBe(countedBefore);
  await tap('Close', dialog);

  await tap('New image', page);
  await expect(panel.camera('Inspection')).toContainText('plate.pgm');
  await page.getByRole('radio', { name: 'Tools' }).tap();
  const finger = await fingerOn(panel, SIZE);
  const add = async (tool) => {
    await tap('Add tool', page);
    await panel.dialog.getByRole('button', { name: new RegExp(`^${tool}`) }).tap();
  };
  for (const [x, y] of HOLE_PIXELS) {
    await add('Caliper');
    await page.getByRole('radio', { name: 'Circle' }).tap();
    await expect(row('Diameter')).toBeVisible();
    await finger.drag([x, y], [x + 28, y]);
    await expect(row('Diameter')).toContainText(/(29\.9|30)[.\d]*.mm/);
    await tap('All tools', page);
  }
  await add('Geometry');
  await expect(page.getByText('First input: tap a marked figure')).toBeVisible();
  await finger.tap(HOLE_PIXELS[0]);
  await expect(page.getByText('Second input: tap a marked figure')).toBeVisible();
  await finger.tap(HOLE_PIXELS[1]);
  await expect(row('Distance No limits')).toContainText(/\d.mm/);
  const shown = parseFloat(await row('Distance No limits').locator('strong').innerText());
  expect(shown).toBeCloseTo(HOLE_DISTANCE, 1);
  await expectUsable(page, 'Hole distance', { axe: false });
  await tap('Commit', page);
  await expect(page.getByText('Committed as revision 2')).toBeVisible();

  await test.step('the exported file gives the command the same millimetres', async () => {
    const [x, y] = HOLE_PIXELS[1];
    const region = `region=${JSON.stringify({ shape: 'circle', x, y, radius: 28 })}`;
    const tool = ['--tool', 'caliper', '--set', region, '--calibration', exported];
    const { stdout } = await sightline([
      'inspect',
      '--json',
      '--data',
      station.dataFolder,
      ...tool,
      plate,
    ]);
    expect(JSON.parse(stdout)).toMatchObject({
      diameter: expect.closeTo(30, 1),
      x: expect.closeTo(170, 1),
      y: expect.closeTo(-7.5, 1),
    });
  });
});
