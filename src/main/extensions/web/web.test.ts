import { once } from 'node:events';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { StationClient } from '../../../shared/client.ts';
import { lampStation, lamps } from '../../recipes/lamp.fixture.ts';
import { defineExtension, z } from '../../sdk.ts';
import { socketLink } from '../../unstable.ts';
import web, { WebServer } from './index.ts';

const greeter = defineExtension('greeter', (station) => {
  station.route({
    method: 'GET',
    path: '/greet/:name',
    summary: 'Greet',
    role: 'viewer',
    input: z.strictObject({ name: z.string(), times: z.int().default(1) }),
    produces: 'text/plain; charset=utf-8',
    handle: ({ input }) => `Hello ${input.name}. `.repeat(input.times),
  });
});
const extensions = () => [web, greeter, lamps().extension];

async function served(settings = {}) {
  const flags = { web: { port: 0, ...settings } };
  const station = await lampStation({ extensions: extensions(), flags });
  const { url } = await station.services.get(WebServer);
  /** Unlike `fetch`, this can set `Host`. */
  async function send(method, path, headers = {}, body = undefined) {
    const [response] = await once(request(url + path, { method, headers }).end(body), 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    return {
      status: response.statusCode,
      headers: response.headers,
      text,
      json: () => JSON.parse(text),
    };
  }
  return { ...station, url, send };
}
const json = { 'content-type': 'application/json' };

test('time and health answer', async () => {
  const { send } = await served();
  expect((await send('GET', '/api/time')).json().utc_now).toMatch(/^\d{4}-.*T.*\.\d{3}Z$/);
  expect((await send('GET', '/api/health')).json()).toMatchObject({ status: 'ok' });
});

test("an extension's route is under its name, with typed input from path and query", async () => {
  const { send } = await served();
  expect(await send('GET', '/api/greeter/greet/%3Cb%3E007?times=2')).toMatchObject({
    text: 'Hello <b>007. Hello <b>007. ',
    headers: { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' },
  });
});

test('a change over HTTP is heard over WebSocket', async () => {
  const { send, url } = await served();
  const client = new StationClient(
    socketLink(new WebSocket(`${url}/api/v1/calls`, { origin: url })),
  );
  const heard = [];
  client.watch('station.status', {}, ({ value }) => heard.push(value.activeRecipe.id));
  await expect.poll(() => heard).toEqual(['a']);
  expect((await send('POST', '/api/v1/recipes/b/activate', json)).status).toBe(200);
  await expect.poll(() => heard.at(-1)).toBe('b');
});

test.each([
  ['POST', '/api/v1/recipes/nope/activate', json, '{}', 404, 'not_found'],
  ['POST', '/api/v1/recipes/unlucky/activate', json, '{}', 409, 'activation_failed'],
  ['POST', '/api/v1/recipes', json, '{"title":', 400, 'invalid_input'],
  ['POST', '/api/v1/recipes', json, '[]', 400, 'invalid_input'],
  [
    'POST',
    '/api/v1/recipes',
    { 'content-type': 'text/plain' },
    '{"title":"x"}',
    400,
    'invalid_input',
  ],
  ['POST', '/api/v1/recipes', json, `{"title":"${'x'.repeat(2000)}"}`, 413, 'too_large'],
  ['GET', '/api/v1/recipes/b/activate', {}, undefined, 404, 'not_found'],
  ['GET', '/api/v1/recipes/%zz', {}, undefined, 400, 'invalid_input'],
])(
  'refusal %#: %s %s has a code and changes nothing',
  async (method, path, headers, body, status, code) => {
    const station = await served({ body_limit: 1024 });
    const response = await station.send(method, path, headers, body);
    expect([response.status, response.json().code]).toEqual([status, code]);
    expect((await station.call('recipes.list')).map(({ active }) => active)).toEqual([
      true,
      false,
      false,
    ]);
  },
);

describe('web pages cannot drive the cell', () => {
  const foreign = [
    { origin: 'http://evil.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { host: 'evil.example' },
    { host: 'evil.example:8080', origin: 'http://evil.example:8080' },
    { host: '127.0.0.1.evil.example' },
  ];

  test.each(foreign)('%j gets 403 on every path', async (headers) => {
    const station = await served();
    expect((await station.send('POST', '/api/v1/recipes/b/activate', headers)).status).toBe(403);
    for (const path of ['/', '/api/health', '/api/docs', '/nothing']) {
      expect((await station.send('GET', path, headers)).status).toBe(403);
    }
    for (const channel of ['calls', 'frames']) {
      const [error] = await once(
        new WebSocket(`${station.url}/api/v1/${channel}`, { headers }),
        'error',
      );
      expect(error.message).toContain('403');
    }
    expect((await station.active()).id).toBe('a');
  });

  test('localhost is no stranger', async () => {
    const { send } = await served();
    const headers = { host: 'localhost:9', origin: 'http://localhost:9' };
    expect((await send('GET', '/api/health', headers)).status).toBe(200);
  });
});

test('the OpenAPI document describes the calls and the routes of extensions', async () => {
  const { paths } = (await (await served()).send('GET', '/api/openapi.json')).json();
  expect(paths['/api/v1/recipes/{id}/activate'].post).toMatchObject({
    parameters: [{ name: 'id', in: 'path', required: true }],
    requestBody: { content: { 'application/json': { schema: { properties: { draft: {} } } } } },
  });
  expect(paths['/api/greeter/greet/{name}'].get.parameters[1]).toMatchObject({ in: 'query' });
});

test('a port in use is reported and the station still works', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  const { port } = other.address();
  const station = await lampStation({ extensions: extensions(), flags: { web: { port } } });
  await station.call('recipes.activate', { id: 'b' });
  const { state, notices } = await station.status();
  expect(state).toBe('running');
  expect(notices[0].message).toContain(`Port ${port} on 127.0.0.1 is in use by another program`);
});

test('a station without accounts serves loopback only, and says so', async () => {
  const flags = { web: { socket: '192.0.2.1:0' } };
  const station = await lampStation({ extensions: extensions(), flags });
  expect((await station.services.get(WebServer)).url).toContain('//127.0.0.1:');
  expect((await station.status()).notices[0].message).toContain('loopback only');
});
