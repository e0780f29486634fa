import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:https';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { skipUnless } from '../../../../test/outside.ts';
import { scratchFolder } from '../../../../test/scratch.ts';
import { startStation } from '../../../../test/station.ts';
import { StationClient } from '../../../shared/client.ts';
import { guardedStation, PASSWORD } from '../../access/access.fixture.ts';
import { lampStation, lamps } from '../../recipes/lamp.fixture.ts';
import { Notices, socketLink } from '../../unstable.ts';
import { refuseForeign } from './guard.ts';
import web, { WebServer } from './index.ts';

const extensions = () => [web, lamps().extension];

test('with accounts, even a client on this machine signs in and sends its token as Bearer', async () => {
  const station = await guardedStation({ extensions: extensions() });
  const { url } = await station.services.get(WebServer);
  const refused = await fetch(`${url}/api/v1/recipes`);
  expect([refused.status, refused.headers.get('www-authenticate')]).toEqual([401, 'Bearer']);

  const signedIn = await fetch(`${url}/api/v1/session`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ name: 'tech', password: PASSWORD }),
  });
  const headers = { authorization: `Bearer ${(await signedIn.json()).token}` };
  expect((await fetch(`${url}/api/v1/recipes`, { headers })).status).toBe(200);
  const client = new StationClient(socketLink(new WebSocket(`${url}/api/v1/calls`, { headers })));
  expect((await client.call('session.get', {})).user).toBe('tech');
  expect((await station.trail())[0]).toMatchObject({ user: 'tech', address: '127.0.0.1' });

  await fetch(`${url}/api/v1/session`, { method: 'DELETE', headers });
  expect((await fetch(`${url}/api/v1/recipes`, { headers })).status).toBe(401);
  const [error] = await once(new WebSocket(`${url}/api/v1/frames`, { headers }), 'error');
  expect(error.message).toContain('401');
});

test('while commissioning, a client behind a proxy is not the local user', async () => {
  const station = await lampStation({ extensions: extensions() });
  const { url } = await station.services.get(WebServer);
  const headers = { 'x-forwarded-for': '192.0.2.7' };
  expect((await fetch(`${url}/api/v1/recipes`, { headers })).status).toBe(401);
});

test("beyond loopback the station answers to addresses, its machine's name and allowed names", () => {
  const settings = { socket: { host: '0.0.0.0' }, allowed_hosts: ['Cell3.example'] };
  const answers = (host) => {
    try {
      refuseForeign({ host, origin: `http://${host}` }, settings);
      return true;
    } catch {
      return false;
    }
  };
  const hosts = ['192.0.2.7:8080', '[2001:db8::1]', hostname(), 'cell3.example:80', 'evil.example'];
  expect(hosts.map(answers)).toEqual([true, true, true, true, false]);
});

test('a station whose machine lacks its address serves loopback, and says so', async () => {
  const first = await guardedStation({ extensions: extensions() });
  await first.stop();
  const { dataFolder } = first;
  // No machine has this address.
  const flags = { web: { socket: '192.0.2.1:0' } };
  const { services } = await startStation({ extensions: extensions(), dataFolder, flags });
  expect((await services.get(WebServer)).url).toContain('//127.0.0.1:');
  expect((await services.get(Notices)).list()).toMatchObject([
    { message: expect.stringContaining('does not have the address 192.0.2.1') },
  ]);
});

test('with a certificate it speaks TLS, and a wrong passphrase is named', async ({ skip }) => {
  skipUnless(!spawnSync('openssl', ['version']).error, 'openssl is not installed', skip);
  const dataFolder = scratchFolder();
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=cell -days 1';
  const files =
    '-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem -passout pass:0070';
  execFileSync('openssl', `${request} ${files}`.split(' '), { cwd: dataFolder, stdio: 'ignore' });
  const start = (passphrase) => {
    const tls = { cert_file: 'cert.pem', key_file: 'key.pem', passphrase };
    return lampStation({ extensions: extensions(), dataFolder, flags: { web: { port: 0, tls } } });
  };

  const wrong = await start('wrong');
  expect((await wrong.status()).notices[0].message).toMatch(
    /own machine only.*web.tls cannot be used/,
  );
  await wrong.stop();
  const { url } = await (await start('0070')).services.get(WebServer);
  const ca = readFileSync(join(dataFolder, 'cert.pem'));
  const [response] = await once(get(`${url}/api/health`, { ca }), 'response');
  expect(response.statusCode).toBe(200);
  const client = new StationClient(
    socketLink(new WebSocket(`${url}/api/v1/calls`, { ca, origin: url })),
  );
  expect(await client.call('recipes.list', {})).toHaveLength(3);
});
