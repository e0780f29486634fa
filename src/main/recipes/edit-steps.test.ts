import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EditSteps } from './edit-steps.ts';

const device = (params, more = {}) => ({
  id: 'a',
  type: 'lamp',
  name: 'Lamp',
  params: JSON.stringify(params),
  files: {},
  ...more,
});
const parsed = (entry) => ({ ...entry, params: JSON.parse(entry.params) });

function stepsOfOneDevice() {
  const steps = new EditSteps([]);
  return {
    note: (step, from, to) => steps.note(step, { from, to, among: [from] }),
    undone: (step, now) => steps.undone(step, now, [now]),
    redone: (step, now) => steps.redone(step, now, [now]),
  };
}

test('undo and redo lead between any two states of a device', async () => {
  const value = fc.anything({
    key: fc.constantFrom('x', 'y', 'z'),
    values: [fc.constantFrom(1, 2, 'a', null)],
    maxDepth: 3,
  });
  const files = fc.dictionary(fc.constantFrom('a.taught', 'b/c'), fc.constantFrom('1', '2'), {
    noNullPrototype: true,
  });
  const state = fc
    .tuple(value, fc.constantFrom('Lamp', 'Ring'), files)
    .map(([v, name, files]) => device({ v }, { name, files }));
  await fc.assert(
    fc.asyncProperty(state, state, async (from, to) => {
      const steps = stepsOfOneDevice();
      steps.note('s', from, to);
      expect(parsed(await steps.undone('s', to))).toEqual(parsed(from));
      expect(parsed(await steps.redone('s', from))).toEqual(parsed(to));
    }),
  );
});

test('undo keeps what someone else changed during the step and after it', async () => {
  const steps = stepsOfOneDevice();
  steps.note('drag', device({}), device({ gain: 1 }));
  steps.note('drag', device({ gain: 1, width: 8 }), device({ gain: 2, width: 8 }));
  const now = device({ gain: 2, width: 8, height: 4 }, { name: 'Ring' });
  expect(await steps.undone('drag', now)).toEqual(
    device({ width: 8, height: 4 }, { name: 'Ring' }),
  );
});

test.each([
  ['set anew', { gain: 1 }, { gain: 2 }, { gain: 3 }],
  ['added and then tuned', { tools: {} }, { tools: { a: {} } }, { tools: { a: { band: 3 } } }],
  ['part of what was removed', { tools: { a: { band: 3 } } }, { tools: { a: {} } }, { tools: {} }],
])('a step is not undone if what it changed was %s', async (_, from, to, now) => {
  const steps = stepsOfOneDevice();
  steps.note('s', device(from), device(to));
  await expect(steps.undone('s', device(now))).rejects.toThrow('has been changed again since');
});

test('the oldest steps are forgotten, and say so', async () => {
  const steps = stepsOfOneDevice();
  for (let gain = 0; gain <= 1000; gain++) steps.note(`${gain}`, device({}), device({ gain }));
  await expect(steps.undone('0', device({ gain: 0 }))).rejects.toThrow('only the latest steps');
  expect(await steps.undone('1', device({ gain: 1 }))).toEqual(device({}));
});
