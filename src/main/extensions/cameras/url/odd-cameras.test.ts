import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { startCameras } from '../../../imaging/station.fixture.ts';
import urlCamera from './index.ts';
import { exposed, jpeg, part, serve } from './server.fixture.ts';

const image = await jpeg(8);

function start(url, params = {}) {
  const device = { type: 'url-camera', params: { url, interval_ms: 10, ...params } };
  return startCameras([urlCamera], { a: [device] });
}

/** A camera that checks a Digest login, refuses a replay, and takes a new nonce every five images. */
async function serveDigest({ offer, hash, qop = true }) {
  const seen = { nonce: 1, counts: new Set(), refused: 0, basic: 0 };
  const h = (...parts) => createHash(hash).update(parts.join(':')).digest('hex');
  const host = await serve(({ headers: { authorization = '' }, url }, response) => {
    const pairs = authorization.matchAll(/(\w+)=(?:"([^"]*)"|([^, ]+))/g);
    const given = Object.fromEntries([...pairs].map(([, name, a, b]) => [name, a ?? b]));
    const counted = qop ? [given.nc, given.cnonce, 'auth'] : [];
    const right = h(h('admin', 'Cam, "A"', 'pä:ss'), `n${seen.nonce}`, ...counted, h('GET', url));
    const isReplay = qop && seen.counts.has(`${given.nonce} ${given.nc}`);
    if (authorization.startsWith('Basic')) seen.basic++;
    if (given.response !== right || given.uri !== url || given.opaque !== 'o' || isReplay) {
      seen.refused++;
      const digest = `Digest realm="Cam, \\"A\\"", nonce="n${seen.nonce}", opaque="o"`;
      response.writeHead(401, { 'www-authenticate': offer(digest) }).end();
      return;
    }
    seen.counts.add(`${given.nonce} ${given.nc ?? seen.counts.size}`);
    if (seen.counts.size % 5 === 0) seen.nonce++;
    response.end(image);
  });
  return { url: `http://${host}/snap.cgi?channel=1`, seen };
}

test.for([
  ['MD5', { hash: 'md5', offer: (digest) => `${digest}, qop="auth-int,auth"` }],
  ['a bare list', { hash: 'md5', offer: (digest) => digest.replace(' ', ' qop=auth,auth-int, ') }],
  ['no qop', { hash: 'md5', qop: false, offer: (digest) => digest }],
  [
    'SHA-256 among other offers',
    {
      hash: 'sha256',
      offer: (digest) => [
        'Basic realm="Cam"',
        `${digest}, qop=auth, algorithm=WHIRLPOOL`,
        `${digest}, qop="auth", algorithm=SHA-256`,
      ],
    },
  ],
])('it signs in by Digest with %s, and is challenged once for each nonce', async ([, camera]) => {
  const { url, seen } = await serveDigest(camera);
  const { frames, device } = await start(url, { user: 'admin', password: 'pä:ss' });
  await expect.poll(() => frames.length).toBeGreaterThan(12);
  expect(device()).toMatchObject({ state: 'running', restarts: 0 });
  expect(seen.refused).toBeLessThanOrEqual(seen.nonce);
  expect(seen.basic).toBe(1);
});

test('a wrong Digest password is named as the cause', async () => {
  const { url } = await serveDigest({ hash: 'md5', offer: (digest) => `${digest}, qop=auth` });
  const { reaches } = await start(url, { user: 'admin', password: 'wrong' });
  await reaches({ state: 'failed', reason: expect.stringContaining('user and the password') });
});

test.for([
  ['parts typed as plain bytes', { 'content-type': 'application/octet-stream' }, part],
  ['parts with no type', {}, part],
  ['bare JPEGs with no type', {}, (bytes) => bytes],
  ['bare JPEGs typed as one', { 'content-type': 'image/jpeg' }, (bytes) => bytes],
])('a stream of %s is read as a stream', async ([, head, wrap]) => {
  let requests = 0;
  const host = await serve((_, response) => {
    requests++;
    response.writeHead(200, head);
    const timer = setInterval(() => response.write(wrap(exposed(image))), 20);
    response.on('close', () => clearInterval(timer));
  });
  const { frames, state } = await start(`http://${host}/`);
  await expect.poll(() => frames.length).toBeGreaterThan(3);
  expect([requests, (await state()).frameIntervalMs]).toEqual([1, null]);
});

test('a snapshot with no type or length stays one, also with previews after its end', async () => {
  const all = Buffer.concat([image, await jpeg(4), await jpeg(2)]);
  const host = await serve((_, response) => response.write(all, () => response.end()));
  const { frames, state } = await start(`http://${host}/`);
  await expect.poll(() => frames.slice(0, 3).map(({ width }) => width)).toEqual([8, 8, 8]);
  expect((await state()).frameIntervalMs).toBe(10);
});

test.for([
  'Tue, 12 Jun 2012 01:56:34 GMT',
  ': nothing',
  'HTTP/1.0 200 OK',
  'X-Frame-Options="DENY: all"',
  'Pragma : no-cache',
])('a header line that reads `%s` is no obstacle', async (line) => {
  const head = `HTTP/1.1 200 OK\r\nServer: Cam\r\n${line}\r\nContent-Length:${image.length}\r\n\r\n`;
  const host = await serve(({ socket }) => {
    socket.write(head.slice(0, 30));
    setImmediate(() => socket.write(Buffer.concat([Buffer.from(head.slice(30)), image])));
  });
  const { frames, device } = await start(`http://${host}/`);
  await expect.poll(() => frames[0]?.width ?? device().reason).toBe(8);
});
