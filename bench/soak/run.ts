// Runs a station hard, and fails if it grows or loses a result: npm run soak [-- --minutes N]
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { ServedStation } from '../../e2e/station.ts';
import { reasonOf } from '../../src/shared/errors.ts';
import { Browser } from '../browser.ts';
import { setCamera, startWithPlc } from '../line.ts';
import { startFakeCamera } from '../needs.ts';
import { commandOf, familyOf, usageOf } from '../processes.ts';
import { judgeGrowth, type Sample } from './growth.ts';
import { Parts } from './parts.ts';
import { view } from './viewers.ts';

const SCREENS = ['run', 'results', 'run', 'instructions', 'run', 'tune', 'alarms'];

const { values } = parseArgs({ options: { minutes: { type: 'string', default: '20' } } });
const runMs = 60_000 * Number(values.minutes);
if (!(runMs >= 60_000)) {
  console.error('Give --minutes a number of 1 or more.');
  process.exit(2);
}

const fake = await startFakeCamera();
const [station, browser] = [new ServedStation(), new Browser()];
const problems: string[] = [];
try {
  const plc = await startWithPlc(station);
  for (const [id, ExposureTime] of Object.entries({ flange: 4000, gear: 8000 })) {
    const features = { Width: 1280, Height: 1024, AcquisitionFrameRate: 15, ExposureTime };
    const params = { address: '127.0.0.1', features };
    const gige = { type: 'genicam-camera', name: 'GigE', params };
    await station.api('POST', `/recipes/${id}/devices`, gige);
    await setCamera(station, id, { trigger_mode: 'On' });
  }
  await browser.start({ width: 1280, height: 800 });
  await browser.open(station.url);

  const start = performance.now();
  const progress = (): number => (performance.now() - start) / runMs;
  const every = async (pauseMs: number, work: (round: number) => unknown): Promise<void> => {
    for (let round = 0; progress() < 1; round++) {
      await sleep(pauseMs);
      await Promise.try(work, round).catch((error) => problems.push(reasonOf(error)));
    }
  };

  const parts = new Parts(plc);
  const counts = { viewers: 0, frames: 0, kills: 0 };
  const samples: Sample[] = [];
  const visit = async (): Promise<void> => {
    const frames = await view(station, counts.viewers++);
    counts.frames += frames;
  };
  const killHelper = (round: number): void => {
    const helpers = familyOf(station.process.pid).slice(1);
    const pid = helpers.sort((a, b) => commandOf(a).localeCompare(commandOf(b)))[
      round % helpers.length
    ];
    if (pid) counts.kills += Number(process.kill(pid, 'SIGKILL'));
  };
  const sample = (round: number): void => {
    const own = familyOf(station.process.pid);
    const all = [...own, ...familyOf(browser.process.pid as number)];
    const now = { at: progress(), processes: own.length, station: usageOf(own), all: usageOf(all) };
    samples.push(now);
    if (round % 30 > 0) return;
    const memory = `${now.station.megabytes.toFixed(0)} MB, with the browser ${now.all.megabytes.toFixed(0)}`;
    console.error(`${(100 * now.at).toFixed(0)} %: ${parts.triggers} parts, ${memory}`);
  };
  await Promise.all([
    every(100, () => parts.next()),
    ...[300, 700].map((pauseMs) => every(pauseMs, visit)),
    every(6000, (round) => browser.open(`${station.url}/#/${SCREENS[round % SCREENS.length]}`)),
    every(25_000, killHelper),
    every(2000, sample),
  ]);
  await plc.close();

  const stored = await parts.countStored(station);
  const { triggers, missed, switches, faults } = parts;
  console.log(
    `${triggers} triggers: ${stored} results stored, ${missed} turned down while a camera was away. ` +
      `${switches} recipe switches, ${counts.viewers} viewers with ${counts.frames} frames, ${counts.kills} helpers killed.`,
  );
  problems.push(...faults);
  if (stored + missed !== triggers) problems.push('Not every trigger has its result.');
  if (counts.frames === 0 || counts.kills === 0)
    problems.push('No frame was seen, or no helper killed.');

  problems.push(...judgeGrowth(samples));
} finally {
  await Promise.all([browser.stop(), station.remove(), fake.kill()]);
}
for (const problem of new Set(problems)) console.error(problem);
console.log(problems.length > 0 ? 'The soak failed.' : 'The soak passed.');
process.exit(problems.length > 0 ? 1 : 0);
