// The Run screen beside MJPEG in an <img> of the same size, on the same frames, in the same Chromium.
// And the same screen in the desktop window, which gets its frames over IPC.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hostElectron, NO_HOST } from '../../e2e/desktop/binary.ts';
import type { NewRecipe } from '../../src/main/sdk.ts';
import { Browser } from '../browser.ts';
import { type Box, Screen } from '../live/screen.ts';
import { withWindow } from '../live/window.ts';
import { compared, median, type Row, reported } from '../measure.ts';
import { FIVE_MEGAPIXELS, flangeImage, TWO_MEGAPIXELS } from '../scenes.ts';

type Size = Pick<Box, 'width' | 'height'>;

const RATE = 30;
/** Of the source's rate. A frame at either end of a round may fall outside it. */
const FULL = 0.98;
const [ROUNDS, WARM_UP_MS, ROUND_MS] = [3, 3000, 6000];
const SCREEN = { width: 1280, height: 960 };

/** Of stamping cameras, whose frames it writes into the folder. */
function liveRecipe(count: number, size: Size, folder: string): NewRecipe {
  const files = [0, 1, 2, 3].map((frameNumber) => {
    const file = join(folder, `${size.width}-${frameNumber}.raw`);
    writeFileSync(file, flangeImage(size, { frameNumber }).data);
    return file;
  });
  const devices = Array.from({ length: count }, (_, at) => ({
    type: 'stamper',
    name: `Camera ${at + 1}`,
    params: { files, ...size, rate: RATE },
  }));
  return { title: 'Live', devices };
}

/** Where each canvas shows its image, in the page. */
async function imageBoxes(browser: Browser, count: number, image: Size): Promise<Box[]> {
  const rooms: Box[] = await browser.until(
    (count: number) =>
      document.querySelectorAll('.tile-detail').length === count &&
      [...document.querySelectorAll('.viewer')].map((one) => one.getBoundingClientRect().toJSON()),
    count,
  );
  return rooms.map((room) => {
    const scale = Math.min(room.width / image.width, room.height / image.height);
    const [width, height] = [image.width * scale, image.height * scale];
    const [x, y] = [room.x + (room.width - width) / 2, room.y + (room.height - height) / 2];
    return { x, y, width, height };
  });
}

/** Where the page's boxes are on the screen. */
async function onScreen(browser: Browser, boxes: Box[]): Promise<Box[]> {
  const [left, top] = await browser.until(() => {
    const border = (outerWidth - innerWidth) / 2;
    return [screenX + border, screenY + outerHeight - innerHeight - border];
  });
  return boxes.map((box) => ({ ...box, x: box.x + left, y: box.y + top }));
}

function mjpegPage(streams: string[], boxes: Box[]): string {
  const place = ({ x, y, width, height }: Box): string =>
    `position: absolute; left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`;
  return boxes.map((box, at) => `<img src="${streams[at]}" style="${place(box)}">`).join('');
}

async function race(count: number, size: Size, folder: string) {
  const screen = new Screen();
  await screen.start(SCREEN);
  const plan = JSON.stringify(liveRecipe(count, size, folder));
  const station = fork(join(import.meta.dirname, '../live/station.ts'), [plan]);
  const starting = once(station, 'message');
  const browser = new Browser();
  try {
    await browser.start(SCREEN, screen.display);
    const [{ url, streams }] = await starting;
    const delaySinceAsked = async (): Promise<number> =>
      station.send('delay') && (await once(station, 'message'))[0];
    const watch = async (boxes: Box[]) => {
      await sleep(WARM_UP_MS);
      const placed = await onScreen(browser, boxes);
      await delaySinceAsked();
      const ages = await screen.watch(placed, ROUND_MS);
      const rate = (1000 * ages.length) / ROUND_MS / count;
      return { rate, age: median(ages), delay: await delaySinceAsked() };
    };

    const rounds = [];
    while (rounds.length < ROUNDS) {
      await browser.open(url);
      const boxes = await imageBoxes(browser, count, size);
      if (rounds.length === 0) console.error(`  ${count} x ${Math.round(boxes[0].width)} px wide`);
      const ours = await watch(boxes);
      await browser.open(new URL(streams[0]).origin);
      // After the load, or the browser would spend its time on a spinner.
      await browser.until(
        (html: string) =>
          document.readyState === 'complete' &&
          Boolean(Object.assign(document.body, { innerHTML: html })),
        mjpegPage(streams, boxes),
      );
      rounds.push([ours, await watch(boxes)]);
    }
    const of = (figure: 'rate' | 'age' | 'delay') =>
      [0, 1].map((side) => median(rounds.map((round) => round[side][figure]))) as [number, number];
    const page = await browser.until(() => ({ width: innerWidth, height: innerHeight }));
    return { rates: of('rate'), ages: of('age'), delay: of('delay')[0], page };
  } finally {
    await browser.stop();
    station.disconnect();
    await Promise.all([once(station, 'exit'), screen.stop()]);
  }
}

/** The age at paint in the desktop window, with a page of the size that the browser's had. */
async function ageOverIpc(electron: string, page: Size, folder: string): Promise<number> {
  const screen = new Screen();
  await screen.start(SCREEN);
  const recipe = liveRecipe(1, FIVE_MEGAPIXELS, folder);
  try {
    return await withWindow({ electron, display: screen.display, recipe }, async (window) => {
      await window.until(({ width, height }: Size) => {
        moveTo(0, 0);
        resizeTo(width + outerWidth - innerWidth, height + outerHeight - innerHeight);
        return Math.abs(innerWidth - width) <= 1 && Math.abs(innerHeight - height) <= 1;
      }, page);
      const ages = [];
      while (ages.length < ROUNDS) {
        await sleep(WARM_UP_MS);
        const boxes = await imageBoxes(window, 1, FIVE_MEGAPIXELS);
        if (ages.length === 0) console.error(`  1 x ${Math.round(boxes[0].width)} px wide, by IPC`);
        ages.push(median(await screen.watch(await onScreen(window, boxes), ROUND_MS)));
      }
      return median(ages);
    });
  } finally {
    await screen.stop();
  }
}

async function besideBrowser(peer: number, page: Size, folder: string): Promise<Row[]> {
  const electron = hostElectron();
  if (!electron) {
    console.error(`  The window is left out. There is ${NO_HOST}.`);
    return [];
  }
  const ours = await ageOverIpc(electron, page, folder);
  const name = 'Live view, 5 MP: age at paint over IPC, beside the browser';
  return [{ ...reported(name, ours, 'ms'), peer, ratio: ours / peer }];
}

function painted(name: string, rates: [number, number]): Row {
  const holds = (ratio: number): boolean => ratio >= 3 || rates[0] >= FULL * RATE;
  return compared(name, rates, 'frames/s', 'at least 3, or the full rate', holds);
}

async function measureIn(folder: string): Promise<Row[]> {
  const one = await race(1, FIVE_MEGAPIXELS, folder);
  const overIpc = await besideBrowser(one.ages[0], one.page, folder);
  const four = await race(4, TWO_MEGAPIXELS, folder);
  return [
    painted('Live view, 5 MP: frames painted', one.rates),
    compared('Live view, 5 MP: age at paint', one.ages, 'ms', 'at most 1/3', (r) => r <= 1 / 3),
    ...overIpc,
    painted('Four 2 MP cameras: frames painted of each', four.rates),
    reported("Four 2 MP cameras: the main thread's delay, 99th percentile", four.delay, 'ms', 16),
  ];
}

export async function measure(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'sightline-frames-'));
  return measureIn(folder).finally(() => rmSync(folder, { recursive: true }));
}
