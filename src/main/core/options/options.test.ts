import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../../../test/files.ts';
import { scratchFolder } from '../../../../test/scratch.ts';
import { startStation } from '../../../../test/station.ts';
import web from '../../extensions/web/index.ts';
import { defineExtension, defineOptions, token, z } from '../../sdk.ts';
import { Config } from '../../unstable.ts';
import { RootContainer } from '../assemble.ts';
import { Secrets } from '../secrets.ts';

const Belt = defineOptions(
  'belt',
  z.strictObject({
    speed: z.number().default(1),
    pin: z.int().optional().meta({ secret: true }),
    url: z.string().optional(),
  }),
);
const Lamps = defineOptions('lamps', z.strictObject({ steps: z.array(z.string()).default([]) }), {
  named: true,
});
const Supply = token('Supply');

async function start(files = {}) {
  const supply = { volts: '24 V' };
  const line = defineExtension('line', (station) => {
    station.configure(Lamps, { postConfigure: ({ steps }) => steps.push('post') });
    station.configure(Lamps, {
      needs: { supply: Supply },
      configure: ({ steps }, { supply }) => steps.push(supply.volts),
    });
    station.configure(Lamps, { name: 'ring', configure: ({ steps }) => steps.push('ring only') });
    station.configure(Belt, {
      validate: ({ speed }) => (speed > 9 ? [{ path: 'speed', message: 'Too fast' }] : []),
    });
    station.options(Belt);
    station.options(Lamps);
    station.service(Supply, { create: () => supply });
  });
  const dataFolder = writeFiles(scratchFolder(), files);
  const station = await startStation({ extensions: [line, web], dataFolder });
  const settings = async () =>
    Object.fromEntries((await station.client.call('settings.list', {})).map((s) => [s.key, s]));
  const notices = async () => (await station.status()).notices.map(({ message }) => message).join();
  const config = await station.services.get(Config);
  return {
    ...station,
    supply,
    config,
    settings,
    notices,
    write: (more) => writeFiles(dataFolder, more),
  };
}

test('named options are built in order, and a name can be built again', async () => {
  const { services, supply } = await start({ 'a.json': { lamps: { ring: { steps: ['file'] } } } });
  const lamps = await services.get(Lamps.monitor);
  expect(lamps.names()).toEqual(['ring']);
  expect(lamps.get('ring').steps).toEqual(['file', '24 V', 'ring only', 'post']);
  expect(lamps.get('bar').steps).toEqual(['24 V', 'post']);

  const heard = [];
  lamps.onChange(({ steps }, name) => heard.push([name, ...steps]));
  supply.volts = '12 V';
  lamps.invalidate('bar');
  expect(heard).toEqual([['bar', '12 V', 'post']]);
  expect(lamps.get('ring').steps).toContain('24 V');
});

test('fixed options keep the start, a snapshot its scope, and a monitor follows', async () => {
  const { services, config, settings } = await start();
  const root = await services.get(RootContainer);
  const [early, late] = [root.createScope(), root.createScope()];
  await config.set('belt.speed', 2);
  await early.get(Belt.snapshot);
  await config.set('belt.speed', 3);
  const readers = [
    services.get(Belt.fixed),
    early.get(Belt.snapshot),
    late.get(Belt.snapshot),
    services.get(Belt.monitor),
  ];
  expect((await Promise.all(readers)).map(({ value }) => value.speed)).toEqual([1, 2, 3, 3]);
  expect(await settings()).toMatchObject({
    'belt.speed': { needsRestart: true },
    'web.socket': { value: '127.0.0.1:8080', source: { kind: 'default' }, needsRestart: false },
  });
  await expect(config.set('belt.speed', 10)).rejects.toThrow('belt.speed: Too fast (from program)');
});

test('invalid options stop the start with every problem and its source', async () => {
  const files = {
    'a.json': {
      web: { sockte: 'x', body_limit: 'big' },
      belt: { speed: 10 },
      tracing: { other: 1 },
    },
    '.env': 'SIGHTLINE_LOG__LEVEL=loud',
  };
  const { message } = await start(files).catch((error) => error);
  expect(message.split('\n').slice(1)).toEqual([
    expect.stringMatching(
      /log.level: .*"debug".*\(from variable SIGHTLINE_LOG__LEVEL in .*\.env\)/,
    ),
    expect.stringMatching(/belt.speed: Too fast \(from file .*a.json\)/),
    expect.stringMatching(/web.body_limit: .*expected number/),
    expect.stringMatching(/web.sockte: Unknown setting; did you mean web.socket\? \(from file/),
  ]);
});

test('an invalid edit is reported and changes nothing; a good one sets the log level at once', async () => {
  const station = await start({ 'a.json': { wbe: { port: 1 } } });
  expect(await station.notices()).toContain('did you mean web?');
  const log = station.log.child({ device: 'Top' });
  station.write({ 'a.json': { log: { level: 'debug' }, station: { name: '' } } });
  await expect.poll(station.notices).toContain('The last good settings stay in force');
  log.debug('Too early');

  station.write({ 'a.json': { log: { level: 'debug' }, station: { name: 'Cell 3' } } });
  await expect.poll(station.status).toMatchObject({ name: 'Cell 3', notices: [] });
  for (let count = 0; count < 3000; count++) log.debug(`Größe ${count}`);
  const read = (query) => station.client.call('logs.list', query);
  await expect
    .poll(async () => (await read({ limit: 1 })).lines)
    .toMatchObject([{ message: 'Größe 2999', details: { device: 'Top' } }]);
  const { lines, more } = await read({ search: 'GRÖßE top', limit: 2000 });
  expect([lines.map(({ message }) => message), more]).toEqual([
    Array.from({ length: 2000 }, (_, at) => `Größe ${2999 - at}`),
    true,
  ]);
  expect((await read({ search: 'early' })).lines).toEqual([]);
  expect((await read({ level: 'warn' })).lines.map(({ level }) => level)).toEqual(['warn', 'warn']);
});

test('secrets are read as their schema says, and are in no list, audit entry or log', async () => {
  const station = await start();
  const secrets = await station.services.get(Secrets);
  const belt = { pin: await secrets.seal('424242'), url: 'mqtt://me:hush@host' };
  const other = {
    password: 'hush',
    users: [{ token: 'hush' }],
    note: await secrets.seal('hush hush'),
  };
  station.write({ 'a.json': { belt, other } });
  const monitor = await station.services.get(Belt.monitor);
  await expect.poll(() => monitor.value.pin).toBe(424_242);
  station.log.error({ err: new Error('It refused hush hush') }, 'Failed');

  const settings = await station.settings();
  expect([settings['belt.url'].value, settings['belt.pin'].secret]).toEqual([
    'mqtt://me:***@host',
    true,
  ]);
  const trail = await station.client.call('audit.list', {});
  expect(trail.entries[0].changes).toHaveLength(5);
  await station.stop();
  const log = readFileSync(join(station.dataFolder, 'logs/sightline.log'), 'utf8');
  expect(log).toContain('It refused');
  expect(JSON.stringify([settings, trail, log])).not.toMatch(/hush|424242/);
});
