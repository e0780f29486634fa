import { randomUUID } from 'node:crypto';
import { on, once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { scratchFolder } from '../../../../test/scratch.ts';
import { unzip, zipOf } from '../../../../test/zips.ts';
import { fieldStation } from '../../recipes/field.fixture.ts';
import { all as allOf } from '../../sdk.ts';
import { RawRoutes } from '../../unstable.ts';
import recording from '../recording/index.ts';
import web, { WebServer } from '../web/index.ts';
import pilatus from './index.ts';

const [CAMERA, LAMP] = [randomUUID(), randomUUID()];
const png = (...pixels) =>
  sharp(Buffer.from(pixels), { raw: { width: pixels.length, height: 1, channels: 1 } })
    .toColourspace('b-w')
    .png()
    .toBuffer();
const recipe = (id, type, params) =>
  `{"created":"2026-03-01T08:15:30.123456789Z","tags":["line 2"],"devices":{"${id}":{"device_type":"${type}","device_name":"Top","params":${params}}}}`;
const camera = (interval) =>
  recipe(CAMERA, 'pilatus-emulation-camera', `{"file":{"interval":${interval}}}`);
const BOX = recipe(LAMP, 'lamp', '{"percent":8.0}');
const STATE = `{"active_id":"default","active_backup":${camera(30)},"all":{"default":${camera('{"__var":"cycle"}')},"12":${BOX}},"variables":{"cycle":20}`;

async function pilatusFolder() {
  const folder = scratchFolder();
  const files = {
    'config.json':
      '{"web":{"socket":"0.0.0.0:4123","fallback_path":null},"tracing":{"default_level":"info"}}',
    'settings.json': '{"ui":1}',
    'recipes/recipes.json': `${STATE}}`,
    [`recipes/${CAMERA}/parts/a.png`]: await png(0, 255),
    [`recipes/backup/${CAMERA}/parts/a.png`]: await png(9, 9),
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return { folder, files };
}

async function adopted(dataFolder?) {
  const station = await fieldStation({
    extensions: [web, recording, pilatus],
    dataFolder: dataFolder ?? (await pilatusFolder()).folder,
  });
  const { url } = await station.services.get(WebServer);
  const http = (line, body?, headers = {}) => {
    const [method, path] = line.split(' ');
    const type =
      typeof body === 'string' && body.startsWith('{')
        ? { 'content-type': 'application/json' }
        : {};
    return fetch(`${url}/api${path}`, { method, body, headers: { ...type, ...headers } });
  };
  const text = async (...request) => {
    const response = await http(...request);
    const body = await response.text();
    return response.ok ? body : `${response.status} ${body}`;
  };
  const socket = async (path, options = {}) => {
    const opened = new WebSocket(`${url.replace('http', 'ws')}/api${path}`, options);
    onTestFinished(() => opened.terminate());
    const messages = on(opened, 'message');
    await once(opened, 'open');
    return Object.assign(opened, { next: async () => (await messages.next()).value[0] });
  };
  return {
    ...station,
    url,
    http,
    text,
    socket,
    all: async () => JSON.parse(await text('GET /recipe/get_all')),
  };
}

test('a data folder of Pilatus is adopted and left untouched, and served on loopback', async () => {
  const { folder, files } = await pilatusFolder();
  const station = await adopted(folder);
  expect(await station.text('GET /recipe/get_all')).toBe(
    `${STATE},"has_uncommitted_changes":true}`,
  );
  expect(await station.call('recipes.compare', { id: 'default', revision: 1 })).toMatchObject([
    { field: 'file.interval', unit: 'ms', old: 30, new: { __var: 'cycle' } },
    { kind: 'file', field: 'parts/a.png' },
  ]);
  await expect.poll(station.status).toMatchObject({
    state: 'running',
    notices: [{ message: expect.stringContaining('loopback only') }],
  });

  await station.call('draft.commit', { id: 'default' });
  await station.stop();
  expect((await (await adopted(folder)).all()).has_uncommitted_changes).toBe(false);
  for (const [path, content] of Object.entries(files))
    expect(readFileSync(join(folder, path))).toEqual(Buffer.from(content));
  expect(readdirSync(join(folder, 'recipes')).sort()).toEqual(
    [CAMERA, 'backup', 'recipes.json'].sort(),
  );
});

test('an unreadable recipes.json stops the start, and is adopted once it is mended', async () => {
  const { folder } = await pilatusFolder();
  writeFileSync(join(folder, 'recipes', 'recipes.json'), STATE);
  await expect(adopted(folder)).rejects.toThrow(/cannot be adopted.*recipes\.json, line 1/);
  writeFileSync(join(folder, 'recipes', 'recipes.json'), `\ufeff${STATE}}`);
  expect(Object.keys((await (await adopted(folder)).all()).all)).toEqual(['12', 'default']);
});

test('the recipe routes have the shapes and statuses of Pilatus', async () => {
  const { text, all, socket, lit, call } = await adopted();
  const changes = await socket('/recipe/stream');
  const key = randomUUID();
  expect(await text('GET /recipe/start/12')).toMatch(/^405/);
  expect(await text('PUT /recipe/start/12')).toMatch(/^409/);
  expect(await text('PUT /recipe/start/none')).toMatch(/^400 There is no recipe/);
  expect(await text(`PUT /recipe/restore?key=${key}`)).toBe('');
  expect(String(await changes.next())).toBe(key);
  expect((await all()).all.default.devices[CAMERA].params).toEqual({ file: { interval: 30 } });

  const device = `/recipe/12/device/${LAMP}`;
  expect(
    await text(`PUT ${device}/params`, '{"parameters":{"percent":500},"variables":{}}'),
  ).toMatch(/^400/);
  expect(await text(`PUT ${device}/params`, '{"parameters":{}}')).toMatch(/^422/);
  expect(await text(`PUT ${device}/params`, '{"parameters"')).toMatch(/^400/);
  expect(await text(`PUT ${device}/params`, 'text')).toMatch(/^415/);
  expect(await text(`PUT ${device}/params`, '{"parameters":{"percent":9.0},"variables":{}}')).toBe(
    '',
  );
  expect(await text('PUT /recipe/start/12?pending_changes=commit')).toBe('');
  expect(
    await text(
      `PUT ${device}/params?committed=false`,
      '{"parameters":{"percent":{"__var":"v"}},"variables":{"v":70}}',
    ),
  ).toBe('');
  expect([lit(), await text('GET /recipe/get_all')]).toEqual([
    { Top: 70 },
    expect.stringContaining('"committed_params":{"percent":9.0}'),
  ]);
  expect([await text(`PUT ${device}/committed`), lit()]).toEqual(['', { Top: 9 }]);
  expect(await text(`PUT ${device}/committed`)).toMatch(/^400/);
  expect(await text(`PUT ${device}/name`, 'ä')).toMatch(/^422/);
  expect([await text(`PUT ${device}/name`, 'Ring'), await text('PUT /recipe/commit')]).toEqual([
    '',
    '',
  ]);
  expect((await all()).active_backup.devices[LAMP].device_name).toBe('Ring');

  expect(JSON.parse(await text('PUT /recipe/12/clone'))).toMatchObject([
    '12_1',
    { tags: ['line 2'] },
  ]);
  expect(JSON.parse(await text('PUT /recipe/new_default'))).toMatchObject([
    'default_1',
    { devices: {} },
  ]);
  expect(await text('PUT /recipe/12_1/meta', '{"new_id":"12","tags":[]}')).toMatch(/^400/);
  expect(await text('PUT /recipe/12/meta', '{"new_id":"box","tags":["a"]}')).toBe('');
  expect([await text('DELETE /recipe/box'), await text('DELETE /recipe/12_1')]).toEqual([
    expect.stringMatching(/^400/),
    '',
  ]);
  expect(await all()).toMatchObject({ active_id: 'box', all: { box: { tags: ['a'] } } });
  const { entries } = await call('audit.list', { search: 'Ring' });
  expect(entries.map(({ action }) => action)).toContain('draft.renameDevice');
});

test('an export goes back in through the import socket', async () => {
  const { http, socket, all } = await adopted();
  const response = await http('GET /recipe/default/export');
  expect(response.headers.get('content-disposition')).toContain('default.pilatusrecipe');
  const entries = await unzip(Buffer.from(await response.arrayBuffer()));
  const send = async (archive) => {
    const opened = await socket('/recipe/import');
    const length = Buffer.alloc(8);
    length.writeBigUInt64LE(BigInt(archive.length));
    for (const piece of [length, archive.subarray(0, 9), archive.subarray(9)]) opened.send(piece);
    return async (message?) => {
      if (message) opened.send(JSON.stringify(message));
      return JSON.parse(await opened.next());
    };
  };
  const archive = await zipOf(new Map(entries).set('variables.json', '{"cycle":25}'));
  const conflicts = { Conflicts: [['default'], [{ name: 'cycle', existing: 20, imported: 25 }]] };
  let reply = await send(archive);
  expect([await reply(), await reply('Unspecified'), await reply('Duplicate')]).toEqual([
    conflicts,
    conflicts,
    'Success',
  ]);
  expect(await all()).toMatchObject({ all: { default_1: {} }, variables: { cycle: 20 } });
  reply = await send(archive);
  expect([await reply(), await reply('Replace')]).toEqual([
    conflicts,
    { Error: expect.stringContaining('active') },
  ]);
  expect(await (await send(archive.subarray(0, 99)))()).toEqual({
    Error: expect.stringMatching(/^Invalid format: /),
  });

  const large = [
    ['new/recipe.json', BOX],
    [`new/${LAMP}/a.bin`, Buffer.alloc(12e6)],
  ];
  expect(await (await send(await zipOf(large, () => ({ compress: false }))))()).toBe('Success');
});

test('images come in the framing of Pilatus, until the recipe changes', async () => {
  const { socket, text, http, url, call } = await adopted();
  expect(JSON.parse(await text('GET /image/list/subscribe'))).toEqual([CAMERA]);
  const meta = Buffer.from('{"hash":null,"missed_frames":0}').toString('hex');
  const streams = await Promise.all(
    ['subscribe', `stream?device_id=${CAMERA}`].map((path) => socket(`/image/${path}`)),
  );
  for (const stream of streams)
    expect((await stream.next()).toString('hex')).toBe(
      `010000001f000000${meta}01000100020000000100000000ff`,
    );
  for (const path of ['/image', `/image/${CAMERA}/single`]) {
    const image = sharp(await (await http(`GET ${path}`)).arrayBuffer());
    expect([...(await image.extractChannel(0).raw().toBuffer())]).toEqual([0, 255]);
  }
  let events = '';
  for await (const piece of (await http(`GET /image/${CAMERA}/frame_intervals`)).body) {
    events += Buffer.from(piece);
    if (/data: \d+\n\n/.test(events)) break;
  }
  expect(events).toContain('data: ');

  const closed = once(streams[0], 'close');
  await call('recipes.activate', { id: '12', draft: 'discard' });
  await closed;
  expect(await text('GET /image')).toMatch(/^404/);
  expect(
    String(await once(new WebSocket(`${url.replace('http', 'ws')}/api/image/subscribe`), 'error')),
  ).toContain('404');
});

test('files, collections and the small routes', async () => {
  const { text, http, call } = await adopted();
  const [file, emulation] = [`/recipe/file/${CAMERA}`, '/pilatus-emulation-camera'];
  expect([
    await text(`PUT ${file}/notes/a.txt`, 'hello'),
    await text(`GET ${file}/notes/a.txt`),
  ]).toEqual(['', 'hello']);
  expect(await text(`GET /recipe/file/list/${CAMERA}/notes`)).toBe('["notes/a.txt"]');
  expect(await text(`PUT ${file}/a%2F..%2F..%2Fb`, 'x')).toMatch(/^400/);
  expect([await text(`DELETE ${file}/notes/a.txt`), await text(`GET ${file}/notes/a.txt`)]).toEqual(
    ['', expect.stringMatching(/^400/)],
  );

  expect(await text(`POST ${emulation}/collection/more/a.png`, await png(1, 2))).toBe('');
  expect(await text(`POST ${emulation}/collection/more/b`, 'no image')).toMatch(/^400/);
  expect(await text(`GET ${emulation}/collection`)).toBe('["more","parts"]');
  expect([
    await text(`DELETE ${emulation}/collection/more`),
    await text(`DELETE ${emulation}/collection/more`),
  ]).toEqual(['', expect.stringMatching(/^400/)]);
  for (const waiting of ['paused', null]) {
    await text(`PUT ${emulation}/toggle_pause`);
    await expect.poll(() => call('cameras.state', { deviceId: CAMERA })).toMatchObject({ waiting });
  }
  const recorded = text(`PUT ${emulation}/${CAMERA}/record/run`, `{"source_id":"${CAMERA}"}`);
  await expect.poll(async () => (await call('collections.list'))[0]?.images).toBeGreaterThan(0);
  await call('collections.stop', { name: 'run' });
  expect(await recorded).toBe('');

  expect([
    ...(await unzip(Buffer.from(await (await http('GET /logs')).arrayBuffer()))).keys(),
  ]).toContain('sightline.log');
  expect((await http('GET /logo?theme=dark')).headers.get('content-type')).toContain(
    'image/svg+xml',
  );
  expect(await text('GET /web/config')).toBe('{"web_component_locations":{}}');
  expect(await text(`DELETE /abort/${randomUUID()}`)).toMatch(/^404/);
  expect(await text('PUT /pilatus-aravis/camera/any')).toMatch(/^501/);
});

test('with accounts each route needs its role, and a stream ends with its token', async () => {
  const station = await adopted();
  const { token } = await station.call('tokens.create', { name: 'wall', role: 'viewer' });
  const admin = { name: 'admin', password: 'long enough' };
  await station.call('accounts.create', { ...admin, role: 'technician' });
  const headers = { authorization: `Bearer ${token}` };
  const routes = (await station.services.resolve({ routes: allOf(RawRoutes) })).routes.flat();
  expect(routes.filter(({ role }) => role === 'anyone').map(({ http }) => http)).toEqual([
    'GET /api/image/viewer',
    'GET /api/logo',
  ]);
  for (const { http, socket, role } of routes.filter(({ role }) => role !== 'anyone')) {
    const line = http?.replace('/api', '').replaceAll(/:\w+|\*/g, 'x');
    if (socket) await expect(station.socket(socket.replace('/api', ''))).rejects.toThrow('401');
    else expect(await station.text(line), line).toMatch(/^401/);
    if (http && !http.startsWith('GET'))
      expect([role, await station.text(line, undefined, headers)], line).toEqual([
        role,
        expect.stringMatching(/^403/),
      ]);
  }

  const stream = await station.socket('/image/subscribe', { headers });
  await station.call('session.signIn', admin);
  await station.call('tokens.revoke', { name: 'wall' });
  await once(stream, 'close');
});
