import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../../test/scratch.ts';
import { startStation } from '../../../../test/station.ts';
import { startCell } from '../../inspection/cell.fixture.ts';
import fileCamera from '../cameras/file/index.ts';
import urlCamera from '../cameras/url/index.ts';
import alarms from './index.ts';

async function startWith(type, params) {
  const recipes = [{ id: 'top', title: 'Top', devices: [{ type, name: 'Top', params }] }];
  const { client } = await startStation({ extensions: [alarms, fileCamera, urlCamera], recipes });
  const call = (name, input = {}) => client.call(name, input);
  await expect.poll(() => call('alarms.list')).toMatchObject([{ kind: 'camera-lost' }]);
  const [alarm] = await call('alarms.list');
  return { call, alarm };
}

const missingFolder = () => ({ folder: join(scratchFolder(), 'gone') });

test('a restart of a camera that is still down leaves its alarm as it is', async () => {
  const { call, alarm } = await startWith('file-camera', missingFolder());
  await call('alarms.acknowledge', { keys: [alarm.key] });
  await call('devices.restart', { deviceId: alarm.deviceId });
  await expect.poll(async () => (await call('station.status')).state).toBe('degraded');
  expect(await call('alarms.list')).toEqual([{ ...alarm, state: 'acknowledged' }]);
  const history = await call('alarms.history');
  expect(history.map(({ event }) => event)).toEqual(['acknowledged', 'raised']);
});

test('a missing folder or collection gets no advice on cables', async () => {
  for (const params of [missingFolder(), { collection: 'gone' }]) {
    const { alarm } = await startWith('file-camera', params);
    expect(alarm.advice).toContain('folder or collection');
  }
});

test.each([
  [401, 'user and password'],
  [404, 'address'],
])('a camera that answers with HTTP %d gets advice on its %s', async (status, topic) => {
  const server = createServer((_, response) => response.writeHead(status).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}/`;
  const { alarm } = await startWith('url-camera', { url });
  expect(alarm.advice).toContain(topic);
  expect(alarm.advice).not.toContain('cable');
});

test('the advice on rejects follows their commonest cause', async () => {
  const cell = await startCell({ alarm_reject_run: 2, alarm_yield_parts: 3 });
  const advice = async () =>
    (await cell.call('alarms.list')).map((alarm) => alarm.advicePhrase.key);
  await cell.inspect(1, 1, 1);
  expect(await advice()).toEqual(['advice.reject-run', 'advice.low-yield']);
  await cell.inspect(150);
  await cell.set('timeout_ms', 20);
  for (let part = 0; part < 2; part++) await cell.call('inspection.trigger');
  expect(await advice()).toEqual(['advice.no-images', 'advice.no-images']);
});
