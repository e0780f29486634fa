import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCameras } from '../../../imaging/station.fixture.ts';
import web, { WebServer } from '../../web/index.ts';
import urlCamera from './index.ts';
import myCamera from './my-camera.ts';
import { exposed, jpeg, part, serve, stream, streamHead } from './server.fixture.ts';

/** Images are told apart by their width. */
const image = await jpeg(8);

async function start(url, params = {}) {
  const device = { type: 'url-camera', params: { url, interval_ms: 10, ...params } };
  const station = await startCameras([urlCamera], { a: [device] });
  const failsWith = (text) =>
    station.reaches({ state: 'failed', reason: expect.stringContaining(text) });
  return { ...station, failsWith };
}

test('it polls a snapshot, and an unreadable one is only a warning', async () => {
  const answers = [await jpeg(1), Buffer.from('oops'), await jpeg(3)];
  const host = await serve((_, response) => response.end(answers.shift() ?? image));
  const { frames, device, state } = await start(`http://${host}/now.jpg`);
  await expect.poll(() => frames.slice(0, 3).map(({ width }) => width)).toEqual([1, 3, 8]);
  expect(device()).toMatchObject({
    state: 'running',
    warnings: [expect.stringContaining('not a PNG')],
  });
  expect((await state()).frameIntervalMs).toBe(10);
});

test('of a burst in a stream the newest is shown, and a broken stream is opened again', async () => {
  const burst = await Promise.all(Array.from({ length: 40 }, (_, n) => jpeg(n + 1)));
  const responses = [];
  let hasBurst = false;
  const host = await serve((_, response) => {
    stream(response, () => (responses.length === 1 && hasBurst ? Buffer.alloc(0) : exposed(image)));
    responses.push(response);
  });
  const { frames, reaches } = await start(`http://${host}/video`, { timeout_ms: 60_000 });
  await reaches({ state: 'running' });
  hasBurst = true;
  for (const bytes of burst) responses[0].write(part(bytes));
  await expect.poll(() => frames.at(-1)?.width).toBe(40);
  expect(frames.filter(({ width }) => width !== 8).length).toBeLessThan(39);
  responses[0].destroy();
  await expect.poll(() => frames.at(-1).width).toBe(8);
  await reaches({ state: 'running', restarts: 1 });
});

test('a camera that answers with bare line feeds and no length is understood', async () => {
  const host = await serve(({ socket }) => {
    socket.write('HTTP/1.0 200 OK\nContent-Type: multipart/x-mixed-replace;boundary=x\n\n');
    const timer = setInterval(() => socket.write(part(exposed(image))), 40);
    socket.on('close', () => clearInterval(timer));
  });
  const { frames } = await start(`http://${host}/`);
  await expect.poll(() => frames[0]?.width).toBe(8);
});

test.for([
  ['one image', [image]],
  ['its three buffers', [1, 2, 3].map(() => exposed(image))],
])(
  'a stream that repeats %s from the start is lost, and shows nothing when it is connected again',
  async ([, buffers]) => {
    let sent = 0;
    const host = await serve((_, response) =>
      stream(response, () => buffers[sent++ % buffers.length]),
    );
    const { frames, failsWith, device } = await start(`http://${host}/`, {
      timeout_ms: 500,
      latency_ms: 0,
    });
    await failsWith('repeats the same image');
    await expect.poll(() => device().restarts).toBeGreaterThan(1);
    expect(frames.length).toBeLessThan(buffers.length);
  },
);

test('a still picture may be polled, and streamed once the check is off', async () => {
  const host = await serve(({ url }, response) =>
    url === '/still' ? response.end(image) : stream(response, () => image),
  );
  const { frames, edit, device } = await start(`http://${host}/still`, { timeout_ms: 1000 });
  await expect.poll(() => frames.length).toBeGreaterThan(3);
  await edit({ url: `http://${host}/video`, detect_freeze: false });
  frames.length = 0;
  await expect.poll(() => frames.length, { timeout: 20_000 }).toBeGreaterThan(30);
  expect(device()).toMatchObject({ state: 'running', restarts: 0 });
});

test.each([
  ['never answers', () => undefined, 'No image came within 300 ms'],
  ['stalls in a stream', (r) => r.writeHead(200, streamHead).write('--x'), 'No image came within'],
  ['has no such page', (r) => r.writeHead(404).end(), 'HTTP 404'],
  ['sends a web page', (r) => r.writeHead(200, { 'content-type': 'text/html' }).end(), 'web page'],
  ['sends too much', (r) => r.writeHead(200, { 'content-length': 1e9 }).write('x'), '64 MiB'],
  ['sends no images', (r) => r.end('text'), 'Its images cannot be read'],
  ['redirects for ever', (r) => r.writeHead(302, { location: '/' }).end(), 'redirects more'],
  ['wants NTLM', (r) => r.writeHead(401, { 'www-authenticate': 'NTLM' }).end(), 'allow Digest'],
])('a camera that %s fails with the cause', async (_, answer, cause) => {
  const host = await serve((_request, response) => answer(response));
  const { failsWith } = await start(`http://${host}/`, { timeout_ms: 300 });
  await failsWith(cause);
});

test('credentials go to their own origin as Basic, and into no error or log', async () => {
  const logins = [];
  const other = await serve(({ headers }, response) => {
    logins.push(headers.authorization);
    response.writeHead(401).end();
  });
  const host = await serve(({ headers }, response) => {
    logins.push(headers.authorization);
    response.writeHead(302, { location: `http://${other}/` }).end();
  });
  const station = await start(`http://admin:hush%40100%@${host}/a.jpg?pwd=hush`);
  await station.failsWith(`No image from http://${host}/a.jpg. It answered with HTTP 401.`);
  expect(logins.slice(0, 2)).toEqual([`Basic ${btoa('admin:hush@100%')}`, undefined]);
  await station.stop();
  const folder = join(station.dataFolder, 'logs');
  const log = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(log.join()).toContain('HTTP 401');
  expect(log.join()).not.toContain('hush');
});

test('a URL that is not HTTP is refused with the field named', async () => {
  const { edit } = await start(`http://${await serve((_, response) => response.end(image))}/`);
  for (const url of ['rtsp://127.0.0.1/live', '127.0.0.1/a.jpg', '']) {
    await expect(edit({ url })).rejects.toThrow(/URL: Give a URL that starts with http/);
  }
});

test('my_camera shows images and tells its URL, without the password', async () => {
  const host = await serve((_, response) => response.end(image));
  const url = `http://${host}/a.jpg?size=2`;
  const station = await startCameras([myCamera, web], {
    a: [{ type: 'my_camera', params: { url } }],
  });
  await station.reaches({ state: 'running' });
  const route = `${(await station.services.get(WebServer)).url}/api/my_camera/image_url`;
  const answer = await fetch(`${route}?device_id=${station.device().id}`);
  expect(answer.headers.get('content-type')).toMatch(/^text\/plain/);
  expect(await answer.text()).toBe(url);
  await station.edit({ url: `http://me:hush@${host}/` });
  expect(await (await fetch(route)).text()).toBe(`http://${host}/`);
  expect((await fetch(`${route}?device_id=${crypto.randomUUID()}`)).status).toBe(404);
});

test('my_camera tells its URL while that cannot be reached', async () => {
  const url = `http://${await serve((_, response) => response.writeHead(503).end())}/a.jpg`;
  const station = await startCameras([myCamera, web], {
    a: [{ type: 'my_camera', params: { url } }],
  });
  await station.reaches({ state: 'failed' });
  const route = `${(await station.services.get(WebServer)).url}/api/my_camera/image_url`;
  expect(await (await fetch(route)).text()).toBe(url);
  await station.edit({ url: `${url}?size=2` });
  await station.reaches({ state: 'failed' });
  expect(await (await fetch(route)).text()).toBe(`${url}?size=2`);
});
