import { expect, test } from 'vitest';
import { ClockWatch } from './clock.ts';
import { DAY, finding, setClock, startRecorder } from './recorder.fixture.ts';

const NOON = +new Date(2026, 2, 2, 12);
const flags = { results: { shifts: ['06:00', '14:00'] } };
const daysOf = async (station) =>
  (await station.list()).map(({ time }) => Math.abs(Math.round((Date.parse(time) - NOON) / DAY)));

test.for([
  ['ahead', 365 * DAY],
  ['behind', -365 * DAY],
])('a clock that is a year %s for a moment deletes nothing and leaves no trace', async ([, by]) => {
  setClock(NOON);
  const station = await startRecorder({ flags });
  await station.part();
  const underWay = station.recorder.begin('box');
  const early = finding('Top', 11);
  setClock(NOON + by);
  await underWay.finish([early]);
  await station.part();
  await station.tidy();
  expect([await station.ids(), await station.alarms()]).toEqual([[3, 2, 1], ['clock-jumped']]);

  setClock(NOON + 5000);
  await station.tidy();
  await station.part();
  expect(await daysOf(station)).toEqual([0, 0, 0, 0]);
  expect(await station.ids({ shift: new Date(NOON).toISOString() })).toEqual([4, 3, 2, 1]);
  expect((await station.call('results.period')).parts).toMatchObject([{ total: 4 }]);
});

test('a start with the clock a year ahead deletes nothing, and shifts go on once it is right', async () => {
  setClock(NOON);
  let station = await startRecorder({ flags });
  const restartAt = async (time) => {
    await station.stop();
    setClock(time);
    station = await startRecorder({ flags, dataFolder: station.dataFolder });
    await station.part();
    await station.tidy();
  };
  await station.part();
  await restartAt(NOON + 365 * DAY);
  expect([await station.ids(), await station.alarms()]).toEqual([[2, 1], ['clock-jumped']]);
  await restartAt(NOON + 365 * DAY + 60_000);
  await restartAt(NOON + 120_000);
  expect(await daysOf(station)).toEqual([0, 0, 0, 0]);
  await restartAt(NOON + DAY);
  expect((await station.call('results.period')).parts).toMatchObject([{ total: 1 }]);
});

test('the days for which a station is off over a weekend count as age', async () => {
  setClock(NOON);
  const first = await startRecorder();
  await first.part();
  await first.stop();
  setClock(NOON + 3 * DAY);
  const { dataFolder } = first;
  const station = await startRecorder({ dataFolder, flags: { results: { keep_days: 2 } } });
  await station.part();
  await station.tidy();
  expect([await station.ids(), await station.alarms()]).toEqual([[2], []]);
});

test('after a jump that stays, results still go when they are truly old', () => {
  const clock = new ClockWatch({ seen: NOON, jumps: [] });
  clock.look(NOON, 0, 1);
  clock.look(NOON + 365 * DAY, 0, 50);
  clock.look(NOON + 456 * DAY, 91 * DAY, 80);
  expect(clock.ageLimits(90 * DAY, 80)).toMatchObject([
    { firstId: 0, endId: 50, oldest: NOON + DAY },
    { firstId: 50, endId: 80, oldest: NOON + 366 * DAY },
  ]);
});

test('a date that is mistyped long after a holiday corrects only its own seconds', () => {
  const clock = new ClockWatch({ seen: NOON, jumps: [] });
  clock.look(NOON + 14 * DAY, 0, 100);
  const now = NOON + 74 * DAY;
  clock.look(now, 60 * DAY, 900);
  expect(clock.look(now - 10 * DAY, 60 * DAY, 900).correction).toBeUndefined();
  expect(clock.look(now + 5000, 60 * DAY + 5000, 903).correction).toEqual({
    firstId: 900,
    endId: 903,
    by: -10 * DAY,
    latest: now + 5000,
  });
});

test.for([
  ['is long after the first', 60 * DAY, -14 * DAY],
  ['only roughly cancels the first', 60_000, -10 * DAY],
])('a step that %s corrects nothing, with or without a restart', ([, after, by]) => {
  for (const restarts of [false, true]) {
    let clock = new ClockWatch({ seen: NOON, jumps: [] });
    clock.look(NOON + 14 * DAY, 0, 100);
    const now = NOON + 14 * DAY + after;
    clock.look(now, after, 900);
    if (restarts) clock = new ClockWatch(clock.state);
    expect(clock.look(now + by, after, 900)).toEqual({ by, wasOff: restarts });
  }
});
