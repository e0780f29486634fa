import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Active } from './active-recipe.ts';
import { fieldStation } from './field.fixture.ts';
import { lamp, lampStation } from './lamp.fixture.ts';

const hold = (station, id, heldBack = true) => station.call('draft.holdBack', { id, heldBack });

test('changes stay held back over a restart, and the commit applies them', async () => {
  const first = await lampStation();
  await hold(first, 'a');
  await first.set(70);
  expect([first.lit().ring, first.hardware.starts]).toEqual([10, 2]);
  await first.stop();

  const station = await lampStation({ dataFolder: first.dataFolder });
  expect(station.lit().ring).toBe(10);
  expect(await station.active()).toMatchObject({ heldBack: true, hasDraft: true });
  await station.call('variables.set', { name: 'level', value: 5 });
  expect(station.lit().ring).toBe(10);
  await station.call('draft.commit', { id: 'a' });
  expect(station.lit().ring).toBe(70);
});

test('a held-back change that the device refuses is neither committed nor let through, and is kept', async () => {
  const station = await lampStation();
  await hold(station, 'a');
  await station.set(13);
  await expect(station.call('draft.commit', { id: 'a' })).rejects.toThrow('rejects 13');
  await expect(hold(station, 'a', false)).rejects.toThrow('rejects 13');
  expect(station.lit().ring).toBe(10);
  expect(await station.active()).toMatchObject({ revision: 1, heldBack: true, hasDraft: true });
});

test('an edit that was meant to be held back is refused once someone has ended that', async () => {
  const station = await lampStation();
  await hold(station, 'a');
  const { version, devices } = await station.active();
  await hold(station, 'a', false);
  const changes = [{ path: ['percent'], value: 70 }];
  await expect(
    station.call('draft.editDevice', { deviceId: devices[0].id, changes, ifVersion: version }),
  ).rejects.toMatchObject({ code: 'conflict' });
});

test('a recipe counts as being prepared for as long as a panel watches that', async () => {
  const station = await lampStation();
  const panels = async () => (await station.call('draft.preparation', { id: 'b' })).panels;
  const stop = station.client.watch('draft.preparation', { id: 'b' }, () => undefined);
  await expect.poll(panels).toBe(1);
  stop();
  await expect.poll(panels).toBe(0);
});

const recipe = fc.constantFrom('a', 'b');
const step = fc.oneof(
  fc.record({ does: fc.constant('edit'), id: recipe, percent: fc.integer({ min: 20, max: 99 }) }),
  fc.record({ does: fc.constantFrom('hold', 'prepare'), id: recipe, isOn: fc.boolean() }),
  fc.record({ does: fc.constantFrom('switch', 'commit', 'discard'), id: recipe }),
);

test('whatever engineers and the PLC do, no held-back change runs and no change is lost', async () => {
  const recipes = ['a', 'b'].map((title) => ({ title, devices: [lamp(title, 10)] }));
  const station = await fieldStation({ recipes });
  const { preparations } = await station.services.get(Active);
  const percentIn = (devices) => devices && JSON.parse(devices[0].params).percent;
  // The station goes on from one sequence to the next, and so does its model.
  const fresh = () => ({ committed: 10, draft: null, heldBack: false, setAside: [], end: null });
  const model = { a: fresh(), b: fresh() };
  let active = 'a';

  const setAside = (of) => {
    if (of.draft !== null && !of.heldBack) {
      of.setAside.unshift(of.draft);
      of.draft = null;
    }
  };
  const actions = {
    async edit(of, { id, percent }) {
      await station.edit(id, 'percent', percent);
      of.draft = percent === of.committed ? null : percent;
    },
    async hold(of, { id, isOn }) {
      await hold(station, id, isOn);
      of.heldBack = isOn;
    },
    prepare(of, { id, isOn }) {
      of.end?.();
      of.end = isOn ? preparations.begin(id) : null;
    },
    async switch(of, { id }) {
      await station.call('recipes.activateNumber', { number: id === 'a' ? 1 : 2 });
      if (of.end && id !== active) of.heldBack = true;
      setAside(model[active]);
      setAside(of);
      active = id;
    },
    async commit(of, { id }) {
      await station.call('draft.commit', { id });
      of.committed = of.draft ?? of.committed;
      of.draft = null;
    },
    async discard(of, { id }) {
      await station.call('draft.discard', { id });
      of.draft = null;
    },
  };

  const holds = async (steps) => {
    for (const one of steps) {
      await actions[one.does](model[one.id], one);
      const { committed, draft, heldBack } = model[active];
      const runsDraft = draft !== null && !heldBack;
      expect(station.lit()).toEqual({ [active]: runsDraft ? draft : committed });
      expect((await station.status()).activeRecipe).toMatchObject({
        hasDraft: runsDraft,
        heldBack,
      });
      for (const id of ['a', 'b']) {
        const { rows } = station;
        const aside = rows.setAside
          .list(id)
          .map((kept) => percentIn(rows.setAside.get(id, kept.id)));
        expect([percentIn(rows.get(id).draft), aside]).toEqual([
          model[id].draft,
          model[id].setAside,
        ]);
      }
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 30 }), holds), {
    numRuns: 12,
    endOnFailure: true,
  });
});
