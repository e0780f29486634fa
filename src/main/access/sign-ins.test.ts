import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf, guardedStation, PASSWORD, remote } from './access.fixture.ts';
import { Throttle } from './throttle.ts';

const roleOf = async (client) => (await client.call('session.get', {})).role;

test('a sign-in follows its account: a new role at once, a reset password ends it', async () => {
  const station = await guardedStation();
  await station.add('Jürgen', 'engineer');
  const client = await station.signIn(' JU\u0308RGEN');
  expect(await client.call('session.get', {})).toMatchObject({ user: 'Jürgen', idleMinutes: 15 });
  await station.admin.call('accounts.update', { name: 'jürgen', role: 'viewer' });
  expect(await roleOf(client)).toBe('viewer');
  await station.admin.call('accounts.update', { name: 'jürgen', password: 'another one' });
  expect(await roleOf(client)).toBe(null);
  expect(await codeOf(client.call('session.resume', { token: client.token }))).toBe('unauthorized');
  expect(await codeOf(station.add('JÜRGEN', 'viewer'))).toBe('conflict');
});

test('a changed password ends the other sign-ins, and signing out ends all links of one', async () => {
  const station = await guardedStation();
  const [own, other] = [await station.signIn('tech'), await station.signIn('tech')];
  const second = station.clientOf(remote);
  await second.call('session.resume', { token: own.token });
  const change = (current) =>
    own.call('session.changePassword', { current, password: 'new password' });
  expect(await codeOf(change('wrong'))).toBe('unauthorized');
  await change(PASSWORD);
  expect([await roleOf(second), await roleOf(other)]).toEqual(['technician', null]);
  await own.call('session.signOut', {});
  expect(await roleOf(second)).toBe(null);
  expect(await roleOf(await station.signIn('tech', 'new password'))).toBe('technician');
});

test('the last technician can be neither removed nor demoted', async () => {
  const { admin } = await guardedStation();
  expect(await codeOf(admin.call('accounts.remove', { name: 'tech' }))).toBe('conflict');
  expect(await codeOf(admin.call('accounts.update', { name: 'tech', role: 'viewer' }))).toBe(
    'conflict',
  );
  expect(await admin.call('accounts.list', {})).toEqual([
    { name: 'tech', role: 'technician', created: expect.any(String) },
  ]);
});

test('an idle user is signed out, though their watches go on, and an API token is not', async () => {
  const station = await guardedStation({ flags: { access: { idle_minutes: 0.01 } } });
  const [program, user] = [await station.as('viewer'), await station.signIn('tech')];
  await expect.poll(() => roleOf(user)).toBe(null);
  expect(await roleOf(program)).toBe('viewer');
  expect((await station.trail())[0]).toMatchObject({ action: 'session.signOut', user: 'tech' });
});

test('guesses made in parallel are throttled, and the window can still sign in', async () => {
  const station = await guardedStation();
  const guess = (password) => codeOf(station.signIn('tech', password));
  const codes = await Promise.all(
    Array.from({ length: 30 }, (_, count) => guess(`guess ${count}`)),
  );
  expect(codes.filter((code) => code === 'unauthorized')).toHaveLength(5);
  expect(codes.filter((code) => code === 'throttled')).toHaveLength(25);
  await station.call('session.signIn', { name: 'tech', password: PASSWORD });
  expect(await roleOf(station.client)).toBe('technician');
});

test('no password or token is kept in clear, even one typed as the name', async () => {
  const station = await guardedStation();
  expect(await codeOf(station.signIn(PASSWORD, 'tech'))).toBe('unauthorized');
  const { token } = await station.admin.call('tokens.create', { name: 'MES', role: 'viewer' });
  const signIn = await station.signIn('tech');
  await station.stop();
  for (const file of ['station.db', 'logs/sightline.log']) {
    const content = readFileSync(join(station.dataFolder, file), 'latin1');
    for (const secret of [PASSWORD, token, signIn.token]) expect(content).not.toContain(secret);
  }
});

test('however an origin mixes names, waits and its own good password, an hour gives few guesses', () => {
  const step = fc.record({
    waitMs: fc.integer({ min: 0, max: 8000 }),
    name: fc.constantFrom('own', 'a', 'b'),
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 400, maxLength: 450 }), (steps) => {
      let now = 0;
      const throttle = new Throttle(() => now);
      const guesses = { a: 0, b: 0 };
      for (const { waitMs, name } of steps) {
        now += waitMs;
        try {
          const wasRight = throttle.admit('there', name);
          if (name === 'own') wasRight();
          else guesses[name]++;
        } catch (error) {
          expect(error.code).toBe('throttled');
        }
      }
      // Five free, six while the wait doubles, then one every five minutes.
      expect(Math.max(guesses.a, guesses.b)).toBeLessThanOrEqual(11 + now / 300_000);
      expect(Math.min(guesses.a, guesses.b)).toBeGreaterThanOrEqual(5);
      throttle.admit('elsewhere', 'a');
    }),
    { numRuns: 20 },
  );
});
