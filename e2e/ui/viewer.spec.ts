import sharp from 'sharp';
import { decodePacket, encodePacket } from '../../src/shared/frames.ts';
import { expect, setParams, test } from './panel.ts';
import {
  BLUE,
  chartFolder,
  differenceFrom,
  expectCorners,
  expectMoving,
  firstPicture,
  GREEN,
  look,
  RED,
  WHITE,
} from './pixels.ts';

const wholeChart = [RED, GREEN, BLUE, WHITE];
const only = (colour) => [colour, colour, colour, colour];

/** Returns the canvas, and a way to name points on it by fractions of its size. */
async function showChart(panel, station, params = {}) {
  await station.api('POST', '/recipes/replay/activate', {});
  await setParams(station, 'replay', { folder: await chartFolder(station.dataFolder), ...params });
  await panel.open();
  const image = panel.image('Photos');
  await expect(panel.camera('Photos')).toContainText('chart.png');
  await firstPicture(image);
  const { x, y, width, height } = await image.boundingBox();
  return { image, at: (across, down) => ({ x: x + across * width, y: y + down * height }) };
}

test('wheel, drag, keys and buttons zoom and pan, asking only for what is shown', async ({
  panel,
  page,
  station,
}) => {
  const requests = [];
  page.on('websocket', (socket) =>
    socket.on('framesent', ({ payload }) => requests.push(JSON.parse(payload))),
  );
  const lastView = () => requests.findLast(({ op }) => op === 'view');
  const { image, at } = await showChart(panel, station);
  await expectCorners(image).toEqual(wholeChart);
  const { width, height } = await image.boundingBox();
  expect(lastView()).toMatchObject({ region: null, width, height });

  await page.mouse.move(at(0.4, 0.3).x, at(0.4, 0.3).y);
  await page.mouse.wheel(0, -900);
  await expectCorners(image).toEqual(only(RED));
  await expect.poll(() => lastView().region?.width).toBeLessThan(400);

  for (let stroke = 0; stroke < 2; stroke++) {
    await page.mouse.move(at(0.95, 0.5).x, at(0.95, 0.5).y);
    await page.mouse.down();
    await page.mouse.move(at(0.05, 0.5).x, at(0.05, 0.5).y, { steps: 4 });
    await page.mouse.up();
  }
  await expectCorners(image).toEqual(only(GREEN));

  for (let press = 0; press < 18; press++) await page.keyboard.press('ArrowDown');
  await expectCorners(image).toEqual(only(WHITE));
  await panel.button('Show the whole image').click();
  await expectCorners(image).toEqual(wholeChart);

  // Smoothing would blend the four colours where they meet.
  for (let press = 0; press < 7; press++) await image.press('+');
  await expect.poll(async () => (await look(image)).levels).toBe(2);
  await expectCorners(image).toEqual(wholeChart);
});

test.describe('by touch', () => {
  test.use({ hasTouch: true });

  test('a pinch zooms, a finger pans and a double tap shows all again', async ({
    panel,
    page,
    station,
  }) => {
    const { image, at } = await showChart(panel, station);
    const screen = await page.context().newCDPSession(page);
    // Stamped, so that a busy machine cannot draw two taps apart.
    let timestamp = Date.now() / 1000;
    const stroke = async (...moments) => {
      for (const [index, touchPoints] of [...moments, []].entries()) {
        const type = index === 0 ? 'touchStart' : touchPoints[0] ? 'touchMove' : 'touchEnd';
        timestamp += 0.05;
        await screen.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp });
      }
    };

    const spread = (gap) => [at(0.3 - gap, 0.7), at(0.3 + gap, 0.7)];
    await stroke(...[0.03, 0.06, 0.12, 0.24].map(spread));
    await expectCorners(image).toEqual(only(BLUE));

    for (let swipe = 0; swipe < 3; swipe++) await stroke([at(0.5, 0.05)], [at(0.5, 0.95)]);
    await expectCorners(image).toEqual(only(RED));

    await stroke([at(0.5, 0.5)]);
    await stroke([at(0.5, 0.5)]);
    await expectCorners(image).toEqual(wholeChart);
  });
});

test('a frozen image stands still, and its snapshot is that frame at full size', async ({
  panel,
  page,
  station,
}) => {
  await panel.open();
  const image = panel.image('Top');
  await expectMoving(image);
  await panel.button('Freeze').click();
  await expect(panel.camera('Top')).toContainText('Frozen');

  // Any live frame from here on would be far brighter.
  await setParams(station, 'flange', { gain_db: 18 });
  const downloading = page.waitForEvent('download');
  await panel.button('Snapshot').click();
  const download = await downloading;
  expect(download.suggestedFilename()).toMatch(/^Top_\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d\.png$/);
  const file = await download.path();
  expect(await sharp(file).metadata()).toMatchObject({ format: 'png', width: 1224, height: 1024 });
  // The cells of the scaled image end up to a pixel beside those of the file.
  expect(await differenceFrom(image, file)).toBeLessThan(6);
  expect((await look(image)).brightness).toBeLessThan(60);

  await panel.button('Freeze').click();
  await expect.poll(() => differenceFrom(image, file)).toBeGreaterThan(50);
});

test('JPEG frames are shown, and an image whose frames stop looks stale', async ({
  panel,
  page,
  station,
}) => {
  // The station sends JPEG only to other machines, so a proxy stands in for the distance.
  let held = null;
  await page.routeWebSocket('**/frames', (socket) => {
    socket.connectToServer().onMessage(async (packet) => {
      const { header, payload } = decodePacket(packet);
      const raw = { width: header.width, height: header.height, channels: 3 };
      const jpeg = await sharp(payload, { raw }).jpeg({ quality: 95 }).toBuffer();
      await held?.promise;
      socket.send(Buffer.from(encodePacket({ ...header, encoding: 'jpeg' }, jpeg)));
    });
  });
  const { image } = await showChart(panel, station, { interval_ms: 200 });
  // JPEG blurs colour across the chart's edges by a few levels of 255.
  expect(await differenceFrom(image, `${station.dataFolder}/chart/chart.png`)).toBeLessThan(6);

  held = Promise.withResolvers();
  await expect(page.getByText('Not live: no new image')).toBeVisible();
  await expect(image).toHaveCSS('filter', 'grayscale(1)');
  held.resolve();
  await expect(image).toHaveCSS('filter', 'none');
});
