import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { writeFiles } from '../../test/files.ts';
import { expect, Panel, test } from './panel.ts';
import { fingerOn } from './touch.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 }, hasTouch: true });

const SIZE = { width: 640, height: 480 };

/** Opens Tune on a plate with 3 by 2 holes, 180 px across and 200 px down, of which the fifth is missing. */
async function openPlate(panel, station, tools) {
  const folder = join(station.dataFolder, 'plates');
  mkdirSync(folder);
  const holes = [0, 1, 2, 3, 5].map(
    (at) => `<circle cx="${140 + 180 * (at % 3)}" cy="${at < 3 ? 140 : 340}" r="40" fill="#222"/>`,
  );
  const svg = `<svg width="640" height="480"><rect width="640" height="480" fill="#ccc"/>${holes.join('')}</svg>`;
  await sharp(Buffer.from(svg)).removeAlpha().png().toFile(join(folder, 'plate.png'));
  const devices = [
    { type: 'file-camera', name: 'Top', params: { folder, interval_ms: 500 } },
    { type: 'inspection', name: 'Inspection', params: { tools } },
  ];
  await station.api('POST', '/recipes', { title: 'Plate', id: 'plate', devices });
  await station.api('POST', '/recipes/plate/activate', {});
  await panel.open('tune');
  await panel.page.getByRole('radio', { name: 'Inspection' }).tap();
  await expect(panel.camera('Inspection')).toContainText('plate.png');
  const row = (name) =>
    panel.page.getByRole('button', { name: new RegExp(`^${name}( |$)`) }).first();
  return { finger: await fingerOn(panel, SIZE), row };
}

test('an engineer duplicates a caliper and taps the two holes whose distance is wanted', async ({
  panel,
  page,
  station,
}) => {
  const region = { shape: 'circle', x: 140, y: 140, radius: 42 };
  const { finger, row } = await openPlate(panel, station, {
    bore: { type: 'caliper', name: 'Bore 1', region },
  });
  await row('Bore 1').tap();
  await panel.menu('tool', 'Duplicate tool');
  await expect(page.getByRole('heading', { name: 'Bore 2' })).toBeVisible();
  await finger.drag([140, 140], [500, 140]);
  await expect(row('Centre X')).toContainText(/500|499\.9/);

  await row('Left out').tap();
  await panel.button('Circle').tap();
  await finger.drag([500, 140], [500, 100]);
  await expectUsable(page, 'Left out', { axe: false });
  const leftOut = async () =>
    Object.values((await station.api('GET', '/recipes/plate')).devices[1].params.tools).flatMap(
      ({ exclude = [] }) => exclude.map(({ x, y }) => [Math.round(x), Math.round(y)]),
    );
  await expect.poll(leftOut).toEqual([[500, 100]]);
  await panel.button('Remove area 1').tap();
  await expect.poll(leftOut).toEqual([]);

  await panel.button('All tools').tap();
  await panel.button('Add tool').tap();
  await expectUsable(page, 'Tools by job', { axe: false });
  await panel.dialog.getByRole('button', { name: /^Geometry/ }).tap();

  await expect(page.getByText('First input: tap a marked figure')).toBeVisible();
  await expect(page.getByText('What to measure')).toBeInViewport();
  await finger.tap([140, 140]);
  await expect(page.getByText('Second input: tap a marked figure')).toBeVisible();
  await expectUsable(page, 'Inputs');
  await finger.tap([540, 140]);
  await expect(row('Distance No limits')).toContainText(/360|359\.9/);

  await panel.button('All tools').tap();
  await panel.button('Change the order').tap();
  await panel.button('Geometry: Run earlier').tap();
  await expect(page.getByRole('img', { name: 'A tool that it needs' })).toBeVisible();
  await expectUsable(page, 'Order', { axe: false });
  await panel.button('Change the order').tap();
  await row('Bore 1').tap();
  await panel.menu('tool', 'Remove tool');
  await expect(panel.dialog).toContainText('These tools build on it: Geometry.');
  await panel.button('Remove tool', panel.dialog).tap();
  await row('Geometry').tap();
  await expect(row('First input')).toContainText('That tool has been removed.');
  await expect(row('Second input')).toContainText('That tool must run before this one.');
  await expectUsable(page, 'Broken inputs', { axe: false });
});

const FRAME_TOOL = {
  'extensions/frame/extension.json': { name: 'frame', version: '1.0.0', sdk: '>=0.1.0' },
  'extensions/frame/frame.worker.ts': `import { serveTools } from 'sightline/sdk/worker';
    serveTools({ frame: { run: ({ inputs }) => ({ measurements: { taken: Object.keys(inputs).length } }) } });`,
  'extensions/frame/index.ts': `import { fileURLToPath } from 'node:url';
    import { defineExtension, InspectionTool, inputParam, z } from 'sightline/sdk';
    export default defineExtension('frame', (station) => station.contribute(InspectionTool, {
      create: () => ({
        type: 'frame', title: 'Frame', description: 'Places the part by its holes.', locates: true,
        entry: fileURLToPath(new URL('./frame.worker.ts', import.meta.url)),
        params: z.strictObject({ axis: inputParam('line'), holes: z.array(inputParam('circle')).min(2) }),
        measurements: { taken: { title: 'Taken' } },
      }),
    }));`,
};

test("an angle is offered only lines, and a third party's tool is asked for its inputs", async ({
  page,
  unstarted: station,
}) => {
  writeFiles(station.dataFolder, FRAME_TOOL);
  await station.start();
  const panel = new Panel(page, station.url);
  const bore = (x) => ({ type: 'caliper', region: { shape: 'circle', x, y: 140, radius: 42 } });
  const { row } = await openPlate(panel, station, {
    left: { ...bore(140), name: 'Left', position: 0 },
    right: { ...bore(500), name: 'Right', position: 1 },
    span: {
      type: 'geometry',
      name: 'Span',
      first: 'left.circle',
      second: 'right.circle',
      position: 2,
    },
    rule: { type: 'formula', name: 'Rule', formula: '1 > 2', position: 3 },
    tilt: { type: 'geometry', name: 'Tilt', measure: 'angle', position: 4 },
  });
  await row('Tilt').tap();
  await expect(row('Span › Line')).toBeVisible();
  await expect(row('Left › Circle')).toBeHidden();
  // Its own reason is told although an earlier tool rejects the part.
  await expect(panel.camera('Inspection')).toContainText(/Rule: .*Tilt: /);

  await panel.button('All tools').tap();
  await panel.button('Add tool').tap();
  for (const name of ['Frame', 'Span › Line', 'Left › Circle', 'Left › Circle', 'Right › Circle'])
    await panel.dialog.getByRole('button', { name: new RegExp(`^${name}`) }).tap();
  await expect(panel.dialog).toContainText('1 of 2 chosen');
  await expectUsable(page, 'Inputs of a new tool', { axe: false });
  await panel.button('Left › Circle').tap();
  await expect(row('Taken')).toContainText('3');
});

test('a tool is repeated on a grid, and the place that fails is named', async ({
  panel,
  page,
  station,
}) => {
  const region = { shape: 'rectangle', x: 90, y: 90, width: 100, height: 100 };
  const { finger, row } = await openPlate(panel, station, {
    hole: {
      type: 'blob',
      name: 'Hole',
      region,
      polarity: 'dark',
      threshold: 'fixed',
      own_reason: 'is missing',
    },
  });
  await row('Hole').tap();
  await row('Repeat').tap();
  await page.getByRole('radio', { name: 'Grid' }).tap();
  await panel.enter('Columns', '3');
  await expect(row('Repeat')).toContainText('Grid of 3 × 2');
  await finger.drag([380, 140], [500, 140]);
  await finger.drag([140, 260], [140, 340]);
  await expect(panel.camera('Inspection')).toContainText('Hole 5 is missing');
  await expect(page.getByText('Places: 5 of 6 pass')).toBeVisible();
  await expectUsable(page, 'Repeat');
  const heldName = page.getByText('plate.png, held');
  expect(await heldName.evaluate((name) => name.scrollWidth - name.clientWidth)).toBe(0);

  await row('Count').tap();
  await page.getByLabel('Send the value of one place').selectOption('Place 5');
  await expect(page.getByText('Place 5: Sent to the PLC as value 1')).toBeVisible();
  const report = await station.api('POST', '/inspection/trigger', {});
  expect(report).toMatchObject({ reason: 'Hole 5 is missing', outputs: [0] });

  await panel.goTo('Run');
  await page.locator('.reject').first().waitFor();
  await expectUsable(page, 'Run with places', { axe: false });
  await page.locator('.reject').first().tap();
  await expect(panel.dialog.getByRole('listitem')).toHaveText([/^5Count 0/]);
  // Only the count has limits, so the centre that the empty place lacks is no fault.
  await expect(panel.dialog.getByRole('rowheader', { name: 'Fail' })).toHaveText(['Count']);
  await panel.button('Show places (5 more)').tap();
  await expect(panel.dialog.getByRole('listitem')).toHaveCount(6);
  await expectUsable(page, 'Places of a result');
});
