// The demo station's start, and what it takes with one browser on its Run screen.
import { setTimeout as sleep } from 'node:timers/promises';
import { ServedStation } from '../../e2e/station.ts';
import { Browser } from '../browser.ts';
import { setCamera } from '../line.ts';
import { median, millisecondsOf, type Row, reported } from '../measure.ts';
import { familyOf, usageOf } from '../processes.ts';

const SECONDS = 15;

async function usageRows(station: ServedStation, state: string, waitMs: number): Promise<Row[]> {
  await sleep(waitMs);
  const before = usageOf(familyOf(station.process.pid));
  await sleep(1000 * SECONDS);
  const { cpuSeconds, megabytes } = usageOf(familyOf(station.process.pid));
  const percent = (100 * (cpuSeconds - before.cpuSeconds)) / SECONDS;
  return [
    reported(`CPU, ${state}`, percent, '% of a core'),
    reported(`Memory, ${state}`, megabytes, 'MB'),
  ];
}

export async function measure(): Promise<Row[]> {
  const station = new ServedStation();
  const browser = new Browser();
  try {
    await browser.start({ width: 1280, height: 800 });
    const launches = [];
    // The first start also makes the data folder.
    while (launches.length < 6) {
      await browser.open('about:blank');
      await station.stop();
      const launch = async (): Promise<void> => {
        await station.start();
        await browser.open(station.url);
        await browser.until(() => document.querySelector('.tile-detail') !== null);
      };
      launches.push(await millisecondsOf(launch));
    }
    const running = await usageRows(station, 'demo running', 20_000);
    await setCamera(station, 'flange', { trigger_mode: 'On' });
    return [
      reported('Launch to first image', median(launches.slice(1)), 'ms'),
      ...running,
      ...(await usageRows(station, 'idle', 10_000)),
    ];
  } finally {
    await browser.stop();
    await station.remove();
  }
}
