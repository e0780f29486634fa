import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sharp from 'sharp';
import { fitCalibration } from '../../src/main/imaging/calibration/fit-calibration.ts';
import {
  BOARD,
  PLACEMENTS,
  photograph,
  trueView,
  WIDE_CAMERA,
} from '../../src/main/imaging/calibration/scene.fixture.ts';
import { pixelOf } from '../boards.ts';
import { test as base, expect } from './panel.ts';
import { fingerOn } from './touch.ts';
import { expectUsable } from './usable.ts';

const FLAT = PLACEMENTS.at(-1);
const HOLES = [
  { x: -80, y: -40 },
  { x: 80, y: -40 },
  { x: -80, y: 50 },
];
const plateAt = (shift) => (x, y) =>
  HOLES.some((hole) => Math.hypot(x - hole.x - shift, y - hole.y) < 15) ? 30 : 220;

/** A camera with a name of its own, which a file camera lacks. */
const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  camera: async ({}, use) => {
    let png: Buffer;
    let served = 0;
    const server = createServer((_, response) => {
      served++;
      response.setHeader('content-type', 'image/png').end(png);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    await use({
      url: `http://127.0.0.1:${server.address().port}/image.png`,
      async show(scene) {
        const { data, width, height } = photograph(WIDE_CAMERA, FLAT, scene);
        png = await sharp(data, { raw: { width, height, channels: 1 } })
          .png()
          .toBuffer();
        served = 0;
      },
      /** It asks for the next image only once it has the last. */
      hasSeenIt: () => expect.poll(() => served).toBeGreaterThan(1),
    });
    server.close().closeAllConnections();
  },
});
test.use({ viewport: { width: 1024, height: 768 }, hasTouch: true });

test('a calibration is imported, adopted, given a robot by the points of tools, removed and taken over', async ({
  camera,
  panel,
  page,
  station,
}) => {
  test.slow();
  await camera.show();
  const calipers = HOLES.map((hole, index) => {
    const [x, y] = pixelOf(hole);
    const region = { shape: 'circle', x, y, radius: 30 };
    return [`hole${index}`, { type: 'caliper', name: `Hole ${index}`, region }];
  });
  const devices = [
    { type: 'url-camera', name: 'Top', params: { url: camera.url } },
    { type: 'inspection', name: 'Inspection', params: { tools: Object.fromEntries(calipers) } },
  ];
  for (const id of ['first', 'second'])
    await station.api('POST', '/recipes', { title: `The ${id}`, id, devices });
  await station.api('POST', '/recipes/first/activate', {});
  const file = join(station.dataFolder, 'top.json');
  const views = [trueView(WIDE_CAMERA, FLAT)];
  writeFileSync(
    file,
    JSON.stringify(fitCalibration({ board: BOARD, views, plane: 0 }).calibration),
  );
  const dialog = page.getByRole('dialog', { name: 'Calibration of Top' });
  const side = dialog.locator('.calibration-side');
  const tap = (name, within = side) => panel.button(name, within).tap();

  await test.step('an imported file does not hold until it is adopted', async () => {
    await panel.open('tune');
    await page.getByRole('radio', { name: 'Top' }).tap();
    await tap('Calibration', page);
    await panel.chooseFile('Import', file);
    await expect(side).toContainText('adopt it');
    await tap('Check');
    await expect(panel.field('Size of a square')).toHaveValue('25');
    await tap('Close', dialog);
    await tap('Open calibration', page);
    await tap('Check');
    await expect(panel.button('Adopt for this camera', side)).toBeDisabled();
    await tap('Check against the board');
    await tap('Adopt for this camera');
    await expect(side).toContainText(new URL(camera.url).host);
    await expect(side).not.toContainText('adopt it');
    await expect(side).toContainText('Elsewhere, lengths may be off');
  });

  await test.step("a tool's points are those of the part as it lies now", async () => {
    await camera.show(plateAt(2));
    await camera.hasSeenIt();
    const [top, inspection] = (await station.api('GET', '/recipes/first')).devices;
    await station.api('POST', `/inspections/${inspection.id}/sample`, {});
    await camera.show(plateAt(0));
    await camera.hasSeenIt();

    await tap('Robot');
    await side.getByRole('radio', { name: "A tool's point" }).tap();
    const dots = dialog.locator('.calibration-dots');
    await expect(dots).toHaveAttribute('d', /M/);
    const before = await dots.getAttribute('d');
    await tap('New image');
    await expect(dots).not.toHaveAttribute('d', before);
    const image = dialog.getByRole('img', { name: 'Image of Top' });
    const finger = await fingerOn(panel, WIDE_CAMERA, image);
    for (const [index, { x, y }] of HOLES.entries()) {
      await tap('Add point');
      await finger.tap(pixelOf({ x: x + 8, y: y + 8 }));
      await panel.enter(`X${index + 1}`, String(x));
      await panel.enter(`Y${index + 1}`, String(y));
    }
    await expectUsable(page, "Robot by a tool's points", { axe: false });
    await tap('Use coordinates');
    await expect(side).toContainText("Robot's residual");
    const { robotPairs } = await station.api('GET', `/cameras/${top.id}/calibration`);
    expect(robotPairs.map(({ pixel }) => pixel.x)).toEqual(
      HOLES.map((hole) => expect.closeTo(pixelOf(hole)[0], 0)),
    );
  });

  await test.step('another recipe takes it over, and removes it', async () => {
    await tap('Close', dialog);
    await station.api('POST', '/recipes/first/commit', {});
    await station.api('POST', '/recipes/second/activate', {});
    await expect(panel.recipe).toContainText('The second');
    await page.getByRole('radio', { name: 'Top' }).tap();
    await tap('Calibration', page);
    await tap('Take over');
    await expect(side).toContainText("Robot's residual");
    await tap('Remove');
    await tap('Remove', page.getByRole('alertdialog'));
    await expect(side).toContainText('Not calibrated');
  });
});
