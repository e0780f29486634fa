import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startStation } from '../../../test/station.ts';
import { phrase } from '../../shared/phrase.ts';
import alarmWatch from '../extensions/alarms/index.ts';
import { Alarms } from './board.ts';
import { after, NORMAL, nameOf } from './states.ts';

const condition = (priority) => ({
  kind: 'air',
  priority,
  message: 'No air.',
  advice: 'Open the valve.',
});
const states = async ({ client }) =>
  (await client.call('alarms.list', {})).map(({ key, state }) => `${key} ${state}`);

test('in any history an alarm is listed while it is active or unseen, and asks again when its shelving ends', () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom('raised', 'cleared', 'acknowledged', 'shelved', 'unshelved'), {
        size: 'medium',
      }),
      (events) => {
        let [state, active, shelved, unseen] = [NORMAL, false, false, false];
        for (const event of events) {
          state = after(state, { event, until: 1 }) ?? state;
          if (event === 'raised' && !active) unseen = !shelved;
          if (event === 'unshelved' && shelved) unseen = active;
          if (event === 'acknowledged' || event === 'shelved') unseen = false;
          active = { raised: true, cleared: false }[event] ?? active;
          shelved = { shelved: true, unshelved: false }[event] ?? shelved;
          const expected = [
            [null, 'cleared'],
            ['acknowledged', 'unacknowledged'],
          ][+active][+unseen];
          expect(nameOf(state)).toBe(shelved ? 'shelved' : expected);
        }
      },
    ),
  );
});

test('alarms keep their state and their history through a restart, the most urgent first', async () => {
  const first = await startStation();
  const alarms = await first.services.get(Alarms);
  for (const [key, priority] of Object.entries({
    a: 'high',
    b: 'high',
    c: 'low',
    d: 'high',
    e: 'high',
  }))
    alarms.raise(key, condition(priority));
  await first.client.call('alarms.shelve', { key: 'a', minutes: 60 });
  await first.client.call('alarms.acknowledge', { keys: ['d', 'e'] });
  alarms.clear('b');
  alarms.clear('e');
  await first.stop();

  const second = await startStation({ dataFolder: first.dataFolder });
  (await second.services.get(Alarms)).raise('d', condition('high'));
  expect(await states(second)).toEqual([
    'd acknowledged',
    'c unacknowledged',
    'b cleared',
    'a shelved',
  ]);
  const history = await second.client.call('alarms.history', {});
  expect(history.filter(({ key }) => key === 'e').map(({ event }) => event)).toEqual([
    'cleared',
    'acknowledged',
    'raised',
  ]);
  await second.client.call('alarms.shelve', { key: 'a', minutes: 0.001 });
  await expect.poll(() => states(second)).toContain('a unacknowledged');
});

test('an invalid edit of the settings is an alarm until it is mended', async () => {
  const station = await startStation({ extensions: [alarmWatch] });
  const file = join(station.dataFolder, 'station.json');
  writeFileSync(file, '{ "station": ');
  await expect
    .poll(() => station.client.call('alarms.list', {}))
    .toMatchObject([
      {
        kind: 'invalid-settings',
        active: true,
        message: expect.stringContaining('station.json'),
        advice: expect.stringContaining('Correct'),
      },
    ]);
  const [{ messagePhrase, advicePhrase }] = await station.client.call('alarms.list', {});
  expect(messagePhrase.values.rest).toMatchObject({ key: 'file.syntax', values: { line: 1 } });
  expect(advicePhrase.key).toBe('advice.settings');
  writeFileSync(file, '{}');
  await expect.poll(() => states(station)).toEqual(['notice settings cleared']);
});

test('an alarm and its history are stored as keys with values', async () => {
  const message = phrase('press.no-air', 'Only {bar} bar.', { bar: 2.5 });
  const advice = phrase('press.open-valve', 'Open the valve.');
  const first = await startStation();
  (await first.services.get(Alarms)).raise('air', { ...condition('high'), message, advice });
  await first.stop();

  const { client } = await startStation({ dataFolder: first.dataFolder });
  const said = { message: 'Only 2.5 bar.', messagePhrase: message };
  expect(await client.call('alarms.list', {})).toMatchObject([{ ...said, advicePhrase: advice }]);
  expect(await client.call('alarms.history', {})).toMatchObject([said]);
});
