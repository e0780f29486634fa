import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Store } from '../core/store/store.ts';
import { Catalog } from './catalog.ts';
import { DeviceFiles } from './device-files.ts';
import { lamp, lampStation } from './lamp.fixture.ts';

/** Stores a recipe unchecked, as another version of Sightline might have. */
async function plant(station, id, type, params) {
  const { rows } = await station.services.get(Catalog);
  const devices = [{ id: randomUUID(), type, name: id, params: JSON.stringify(params), files: {} }];
  rows.create({ id, title: id, number: null, tags: [], created: '' }, devices, {
    author: null,
    note: '',
  });
  return rows;
}

describe('editing', () => {
  test('an edit reaches the running device without a restart and is kept as a draft', async () => {
    const station = await lampStation();
    await station.set(77);
    expect(station.lit()).toEqual({ ring: 77, bar: 20 });
    expect(station.hardware.starts).toBe(2);
    const { hasDraft, devices, committedDevices } = await station.active();
    expect([hasDraft, devices[0].params, committedDevices[0].params]).toEqual([
      true,
      { percent: 77 },
      { percent: 10 },
    ]);
  });

  test('editing back to the committed value leaves no draft', async () => {
    const station = await lampStation();
    await station.set(77);
    await station.set(10);
    expect((await station.active()).hasDraft).toBe(false);
  });

  test.each([
    [101, 'percent', 'invalid_params', /ring has invalid params. percent: Must be at most 100/],
    [1, 'precent', 'invalid_params', /precent: Unknown field/],
    [{ __var: 'nope' }, 'percent', 'invalid_params', /percent: There is no variable named nope/],
    [13, 'percent', 'device_error', /ring refused: The driver rejects 13/],
  ])('%j for %s is refused and changes nothing', async (value, field, code, text) => {
    const station = await lampStation();
    const error = await station.set(value, field).catch((caught) => caught);
    expect(error).toMatchObject({ code, message: expect.stringMatching(text) });
    if (code === 'invalid_params') expect(error.fields[0].path).toBe(field);
    expect(station.lit()).toEqual({ ring: 10, bar: 20 });
    expect((await station.active()).hasDraft).toBe(false);
  });

  test('an edit that cannot be saved is taken back from the device', async () => {
    const station = await lampStation();
    (await station.services.get(Store)).sql('PRAGMA query_only = ON').run();
    await expect(station.set(77)).rejects.toThrow('Nothing was saved');
    expect(station.lit()).toEqual({ ring: 10, bar: 20 });
  });

  test('devices are added and removed live, and a discard undoes both', async () => {
    const station = await lampStation();
    await station.call('draft.addDevice', { id: 'a', ...lamp('third', 3) });
    await station.call('draft.removeDevice', { deviceId: (await station.active()).devices[0].id });
    expect(station.lit()).toEqual({ bar: 20, third: 3 });
    await station.call('draft.discard', { id: 'a' });
    expect(station.lit()).toEqual({ ring: 10, bar: 20 });
    expect((await station.status()).devices.map(({ name }) => name)).toEqual(['ring', 'bar']);
  });

  test('a variable stands in for its value', async () => {
    const station = await lampStation();
    (await station.services.get(Catalog)).rows.setVariable('level', '66.0');
    await station.set({ __var: 'level' });
    expect(station.lit().ring).toBe(66);
    expect((await station.active()).devices[0].params).toEqual({ percent: { __var: 'level' } });
  });

  test("a device's file is part of the draft", async () => {
    const station = await lampStation();
    const files = await station.services.get(DeviceFiles);
    const { id } = (await station.active()).devices[0];
    await files.write(id, 'taught/a.bin', Buffer.from('first'));
    await station.call('draft.commit', { id: 'a' });
    await files.write(id, 'taught/a.bin', Buffer.from('second'));
    expect(String(await files.read(id, 'taught/a.bin'))).toBe('second');
    await station.call('draft.discard', { id: 'a' });
    expect(String(await files.read(id, 'taught/a.bin'))).toBe('first');
    await expect(files.write(id, '../a', Buffer.from(''))).rejects.toThrow('Give a relative path');
  });
});

describe('activation', () => {
  test('a recipe that cannot be applied leaves the old one running, draft and all', async () => {
    const station = await lampStation();
    await station.set(77);
    await expect(
      station.call('recipes.activate', { id: 'unlucky', draft: 'discard' }),
    ).rejects.toThrow(
      '"unlucky" cannot run. back refused: The driver rejects 13. "a" stays active.',
    );
    expect(station.lit()).toEqual({ ring: 77, bar: 20 });
    expect(await station.status()).toMatchObject({
      state: 'running',
      activeRecipe: { id: 'a', hasDraft: true },
      requestedRecipe: null,
    });
  });

  test.each([
    ['lamp', { percent: 'bright' }, /percent: Must be a number/],
    ['laser', {}, /device type laser, which this station lacks/],
  ])('an invalid %s is refused before any device is touched', async (type, params, text) => {
    const station = await lampStation();
    await plant(station, 'bad', type, params);
    await expect(station.call('recipes.activate', { id: 'bad' })).rejects.toThrow(text);
    expect(station.hardware.starts).toBe(2);
  });

  test('an offline device does not block it, shows as failed and comes back unaided', async () => {
    const station = await lampStation();
    station.hardware.unplugged.add('spot');
    await station.call('recipes.activate', { id: 'b' });
    expect(await station.status()).toMatchObject({
      state: 'degraded',
      devices: [{ state: 'failed', reason: 'No answer.' }],
    });
    expect((await station.call('station.health')).status).toBe('degraded');
    await station.set(31);
    station.hardware.unplugged.clear();
    await expect.poll(station.lit).toEqual({ spot: 31 });
  });

  test('old params are migrated', async () => {
    const station = await lampStation();
    await plant(station, 'old', 'lamp', { fraction: 0.25 });
    await station.call('recipes.activate', { id: 'old' });
    expect(station.lit()).toEqual({ old: 25 });
    expect(await station.active()).toMatchObject({
      hasDraft: false,
      devices: [{ params: { percent: 25 } }],
    });
  });

  test('an active recipe that has become invalid starts with the reason shown, and can be repaired', async () => {
    const first = await lampStation();
    (await plant(first, 'bad', 'lamp', { percent: 500 })).setActive('bad');
    await first.stop();
    const station = await lampStation({ dataFolder: first.dataFolder });
    expect((await station.status()).devices[0].reason).toMatch(/percent: Must be at most 100/);
    await station.set(5);
    expect(station.lit()).toEqual({ bad: 5 });
  });
});

test('after any sequence of changes and restarts, store and devices agree with a simple model', async () => {
  const step = fc.oneof(
    fc.record({ edit: fc.constantFrom(10, 13, 30, 60, 200) }),
    fc.record({
      activate: fc.constantFrom('a', 'b', 'unlucky', 'missing'),
      draft: fc.constantFrom(undefined, 'commit', 'discard'),
    }),
    fc.constantFrom('commit', 'discard', 'restart'),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 15 }), async (steps) => {
      let station = await lampStation();
      const saved = { a: { percent: 10, revision: 1 }, b: { percent: 30, revision: 1 } };
      let [id, live] = ['a', 10];
      const settle = (choice) => {
        if (choice === 'commit' && live !== saved[id].percent) {
          saved[id] = { percent: live, revision: saved[id].revision + 1 };
        }
        live = saved[id].percent;
      };
      const done = (promise) => promise.then(() => true).catch(() => false);

      for (const next of steps) {
        if (next === 'restart') {
          await station.stop();
          station = await lampStation({ dataFolder: station.dataFolder });
        } else if (typeof next === 'string') {
          await station.call(`draft.${next}`, { id });
          settle(next);
        } else if (next.edit) {
          const valid = next.edit !== 13 && next.edit <= 100;
          expect(await done(station.set(next.edit))).toBe(valid);
          if (valid) live = next.edit;
        } else {
          const valid = next.activate in saved && (live === saved[id].percent || !!next.draft);
          const input = { id: next.activate, draft: next.draft };
          expect(await done(station.call('recipes.activate', input))).toBe(valid);
          if (valid) {
            settle(next.draft);
            [id, live] = [next.activate, saved[next.activate].percent];
          }
        }
        expect(station.lit()).toEqual(id === 'a' ? { ring: live, bar: 20 } : { spot: live });
        const { revision, percent } = saved[id];
        expect(await station.active()).toMatchObject({ id, revision, hasDraft: live !== percent });
      }
      await station.stop();
    }),
    { numRuns: 25 },
  );
});
