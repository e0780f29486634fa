import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startStation } from '../../../test/station.ts';
import { storedSecret } from '../../shared/contract/devices.ts';
import { defineExtension, z } from '../sdk.ts';

const password = z.string().min(4).meta({ secret: true });

async function start(options = {}) {
  const got = {};
  const extension = defineExtension('safe', (station) => {
    station.device({
      type: 'safe',
      params: z.strictObject({
        label: z.string().default(''),
        password: password.optional(),
        peers: z.array(z.strictObject({ password: password.nullable() })).default([]),
      }),
      start({ params }) {
        got.params = params;
        return [];
      },
    });
  });
  const params = { password: 'first hush', peers: [{ password: 'second hush' }] };
  const recipes = [{ title: 'a', devices: [{ type: 'safe', name: 'Safe', params }] }];
  const station = await startStation({ extensions: [extension], recipes, ...options });
  const device = async () => (await station.client.call('recipes.get', { id: 'a' })).devices[0];
  const edit = async (path, value) =>
    station.client.call('draft.editDevice', {
      deviceId: (await device()).id,
      changes: [{ path, value }],
    });
  return { ...station, got, device, edit };
}

test('a device gets its secrets; the API, the audit trail and the disk never have them in clear', async () => {
  const station = await start();
  const shown = (await station.device()).params;
  expect(shown).toEqual({ password: storedSecret, peers: [{ password: storedSecret }] });

  await station.edit(['password'], 'third hush');
  await station.edit([], { ...shown, label: 'sent back' });
  expect(station.got.params).toEqual({
    label: 'sent back',
    password: 'third hush',
    peers: [{ password: 'second hush' }],
  });
  await station.client.call('draft.commit', { id: 'a' });
  const { entries } = await station.client.call('audit.list', {});
  expect(entries.at(-1).changes).toMatchObject([
    {
      field: 'Safe.password',
      old: '***',
      new: '***',
      oldLabel: { text: '***' },
      newLabel: { text: '***' },
    },
  ]);

  await station.stop();
  const files = readdirSync(station.dataFolder, { recursive: true, withFileTypes: true });
  const contents = files
    .filter((file) => file.isFile())
    .map((file) => readFileSync(join(file.parentPath, file.name)));
  expect(Buffer.concat(contents).includes('sent back')).toBe(true);
  expect(Buffer.concat(contents).includes('hush')).toBe(false);
});

test('a secret is validated in clear, and cannot be bound to a variable', async () => {
  const { edit } = await start();
  await expect(edit(['password'], 'abc')).rejects.toMatchObject({ fields: [{ path: 'password' }] });
  await expect(edit(['password'], { __var: 'x' })).rejects.toThrow('cannot be bound');
});

test('without its key a device fails, naming the field, and starts once the key is back', async () => {
  const first = await start();
  await first.stop();
  const [keys, away] = ['keys', 'away'].map((name) => join(first.dataFolder, name));
  renameSync(keys, away);
  const station = await start({ dataFolder: first.dataFolder });
  const state = async () => (await station.status()).devices[0];
  expect(await state()).toMatchObject({
    state: 'failed',
    reason: expect.stringContaining('Safe.password'),
  });
  renameSync(away, keys);
  await expect.poll(state).toMatchObject({ state: 'running' });
  expect(station.got.params.password).toBe('first hush');
});
