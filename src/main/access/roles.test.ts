import { expect, test } from 'vitest';
import { httpRouteOf, roles } from '../../shared/contract/call.ts';
import { decodePacket } from '../../shared/frames.ts';
import { Dispatcher } from '../core/calls/dispatcher.ts';
import simulatedCamera from '../extensions/cameras/simulated/index.ts';
import { WebServer } from '../extensions/web/index.ts';
import { lampStation } from '../recipes/lamp.fixture.ts';
import { builtInExtensions } from '../station.ts';
import { codeOf, guardedStation, remote } from './access.fixture.ts';

test('every call has a role, and refuses each lower one over a link and over HTTP', async () => {
  const station = await guardedStation({
    extensions: builtInExtensions,
    recipes: [],
    start: false,
  });
  const { url } = await station.services.get(WebServer);
  const calls = (await station.services.get(Dispatcher)).list();

  const named = (matches) =>
    calls
      .filter(({ call }) => matches(call))
      .map(({ name }) => name)
      .sort();
  expect(named(({ role }) => role === 'anyone')).toEqual([
    // The sign-in form speaks the operator's language.
    'languages.get',
    'languages.list',
    'session.get',
    'session.keepAlive',
    'session.resume',
    'session.signIn',
    'station.health',
    'station.time',
  ]);
  expect(named(({ role, http }) => role === 'viewer' && !http.startsWith('GET'))).toEqual([
    'session.changePassword',
    'session.signOut',
  ]);
  expect(named(({ role }) => role !== 'anyone' && !roles.includes(role))).toEqual([]);

  for (const role of [null, ...roles]) {
    const client = station.clientOf(remote);
    const headers = {};
    if (role) {
      const { token } = await station.admin.call('tokens.create', { name: role, role });
      await client.call('session.resume', { token });
      headers.authorization = `Bearer ${token}`;
    }
    for (const { name, call } of calls) {
      if (call.role === 'anyone' || name === 'session.signOut') continue;
      const refusal = role ? 'forbidden' : 'unauthorized';
      const allowed = roles.indexOf(role) >= roles.indexOf(call.role);
      // The unknown field makes an allowed call fail at the next check, so nothing changes.
      const expected = [name, role, allowed ? 'invalid_input' : refusal];
      expect([name, role, await codeOf(client.call(name, { stray: 1 }))]).toEqual(expected);
      const { method, path } = httpRouteOf(call);
      const response = await fetch(`${url}${path.replaceAll(/:\w+/g, 'x')}?stray=1`, {
        method,
        headers,
      });
      expect([name, role, (await response.json()).code]).toEqual(expected);
    }
  }
});

test('the first account ends the commissioning, also for those who are connected', async () => {
  const station = await lampStation();
  const heard = [];
  station.client.watch('session.get', {}, ({ value }) =>
    heard.push([value.role, value.commissioning]),
  );
  await expect.poll(() => heard).toEqual([['technician', true]]);
  const account = { name: 'first', password: 'long enough' };
  await expect(station.call('accounts.create', { ...account, role: 'engineer' })).rejects.toThrow(
    'must be a technician',
  );
  await station.call('accounts.create', { ...account, role: 'technician' });
  await expect.poll(() => heard.at(-1)).toEqual(['operator', false]);
  expect(await codeOf(station.call('recipes.activate', { id: 'b' }))).toBe('done');
  expect(await codeOf(station.set(5))).toBe('forbidden');
});

test.each([
  ['none', 'unauthorized'],
  ['viewer', 'forbidden'],
])('with access.window_role %s the window may not switch', async (window_role, code) => {
  const station = await guardedStation({ flags: { access: { window_role } } });
  expect(await codeOf(station.call('recipes.activate', { id: 'b' }))).toBe(code);
});

test("an operator's switch can set a draft aside, but neither commit nor discard it", async () => {
  const station = await guardedStation();
  const engineer = await station.as('engineer');
  const deviceId = (await station.active()).devices[0].id;
  await engineer.call('draft.editDevice', {
    deviceId,
    changes: [{ path: ['percent'], value: 77 }],
  });
  for (const draft of ['commit', 'discard']) {
    expect(await codeOf(station.call('recipes.activate', { id: 'b', draft }))).toBe('forbidden');
  }
  await station.call('recipes.activate', { id: 'b', draft: 'set-aside' });
  await station.call('recipes.activate', { id: 'a' });
  expect(station.lit()).toEqual({ ring: 10, bar: 20 });

  const { setAside } = await station.active();
  const draft = { id: 'a', draftId: setAside[0].id };
  await engineer.call('draft.resume', draft);
  expect(station.lit()).toEqual({ ring: 77, bar: 20 });
  expect(await station.active()).toMatchObject({ hasDraft: true, setAside: [] });
  expect(await codeOf(engineer.call('draft.drop', draft))).toBe('not_found');
});

test('watches and frames come with a token and stop when it is revoked', async () => {
  const camera = { type: 'simulated-camera', name: 'Top', params: { width: 64, height: 64 } };
  const recipes = [{ title: 'a', devices: [camera] }];
  const station = await guardedStation({ extensions: [simulatedCamera], recipes });
  const client = station.clientOf(remote);
  const frames = station.connect('frames', remote);
  const send = (message) => frames.send(JSON.stringify(message));
  const heard = {};
  client.watch(
    'recipes.list',
    {},
    ({ value, error }) => (heard.list = error?.code ?? value.length),
  );
  frames.onMessage((packet) => {
    const { header } = decodePacket(packet);
    heard.frames = header.error?.code ?? header.kind;
    if (header.kind === 'frame') send({ op: 'credit', view: 1 });
  });
  const deviceId = (await station.active()).devices[0].id;
  send({ op: 'view', view: 1, deviceId, region: null, width: 32, height: 32 });
  await expect.poll(() => heard).toEqual({ list: 'unauthorized', frames: 'unauthorized' });

  const { token } = await station.admin.call('tokens.create', { name: 'wall', role: 'viewer' });
  await client.call('session.resume', { token });
  send({ op: 'authorize', token });
  await expect.poll(() => heard).toEqual({ list: 1, frames: 'frame' });

  await station.admin.call('tokens.revoke', { name: 'WALL' });
  await expect.poll(() => heard).toEqual({ list: 'unauthorized', frames: 'unauthorized' });
});
