// Imports a 1 GiB archive into a real station while a browser watches its camera.
// Linux only: npm run build && npx node bench/large-import.js
import { randomBytes, randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { ServedStation, sightline } from '../e2e/station.ts';
import { Panel } from '../e2e/ui/panel.ts';
import { expectMoving } from '../e2e/ui/pixels.ts';
import { findChromium } from '../scripts/browser.js';
import { writeZip } from '../src/main/core/zip/writer.ts';

const MOST_ADDED_MB = 200;
const MOST_PAUSE_MS = 1000;
/** Half of it is one file, which must not be held in memory. */
const FILE_SIZES = [2 ** 29, ...new Array(512).fill(2 ** 20)];

const station = new ServedStation();
const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu'] });
try {
  const archive = join(station.dataFolder, 'large.pilatusrecipe');
  const id = randomUUID();
  const devices = {
    [id]: { device_type: 'pilatus-emulation-camera', device_name: 'Top', params: {} },
  };
  await writeZip(archive, async (zip) => {
    await zip.add('large/recipe.json', JSON.stringify({ created: new Date(), tags: [], devices }));
    for (const [at, size] of FILE_SIZES.entries())
      await zip.add(`large/${id}/parts/${at}.png`, randomBytes(size));
  });

  await station.start();
  const page = await browser.newPage();
  const panel = new Panel(page, station.url);
  await page.addInitScript(() => {
    const { drawImage } = CanvasRenderingContext2D.prototype;
    window.paints = [];
    CanvasRenderingContext2D.prototype.drawImage = function (...args) {
      window.paints.push(performance.now());
      drawImage.apply(this, args);
    };
  });
  await panel.open();
  await expectMoving(panel.image('Top'));
  await page.waitForTimeout(5000);

  const proc = `/proc/${station.process.pid}`;
  const megabytes = (name) =>
    (Number(new RegExp(`${name}:\\s+(\\d+)`).exec(readFileSync(`${proc}/status`, 'utf8'))[1]) *
      1024) /
    1e6;
  writeFileSync(`${proc}/clear_refs`, '5');
  const before = megabytes('VmRSS');
  await page.evaluate(() => window.paints.splice(0, Infinity, performance.now()));
  const { code, stderr } = await sightline([
    'recipe',
    'import',
    archive,
    '--data',
    station.dataFolder,
  ]);
  if (code !== 0) throw new Error(stderr);
  const paints = await page.evaluate(() => [...window.paints, performance.now()]);

  const seconds = (paints.at(-1) - paints[0]) / 1000;
  const result = {
    seconds,
    addedMb: megabytes('VmHWM') - before,
    paintsPerSecond: paints.length / seconds,
    longestPauseMs: Math.max(...paints.slice(1).map((time, at) => time - paints[at])),
  };
  console.log(result);
  process.exitCode =
    result.addedMb < MOST_ADDED_MB && result.longestPauseMs < MOST_PAUSE_MS ? 0 : 1;
} finally {
  await browser.close();
  await station.remove();
}
