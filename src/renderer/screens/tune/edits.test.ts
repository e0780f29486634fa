import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StationError } from '../../../shared/errors.ts';
import { Edits } from './edits.ts';

const edit = (key, value) => ({ deviceId: 'top', key, value, changes: [] });

function editsWith(write = async () => {}, catchUp = async () => {}) {
  const written = [];
  const edits = new Edits({
    write(sent) {
      written.push([sent.key, sent.value]);
      return write(sent);
    },
    catchUp,
  });
  return { edits, written };
}

test('a drag sends its first and its newest value, and none between', async () => {
  const { edits, written } = editsWith();
  for (const value of [1, 2, 3, 4]) edits.submit(edit('gain', value));
  expect(await edits.settled()).toBe(true);
  expect(written).toEqual([
    ['gain', 1],
    ['gain', 4],
  ]);
});

test('a value is held until the screen has caught up with the station', async () => {
  const caughtUp = Promise.withResolvers();
  const asked = Promise.withResolvers();
  const { edits } = editsWith(undefined, () => {
    asked.resolve();
    return caughtUp.promise;
  });
  edits.submit(edit('gain', 1));
  await asked.promise;
  expect(edits.open.getState()).toHaveLength(1);
  caughtUp.resolve();
  await edits.settled();
  expect(edits.open.getState()).toEqual([]);
});

test('a refusal stays with its field and does not hold up the others', async () => {
  const refusal = new StationError('invalid_params', 'Too much');
  const { edits, written } = editsWith(
    async ({ key }) => key === 'gain' && Promise.reject(refusal),
  );
  edits.submit(edit('gain', 99));
  edits.submit(edit('rate', 5));
  expect(await edits.settled()).toBe(false);
  expect(written).toHaveLength(2);
  expect(edits.open.getState()).toMatchObject([{ key: 'gain', refusal }]);
});

test('however edits and answers interleave, one is in flight and each field ends at its last', () => {
  const submissions = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.nat()));
  return fc.assert(
    fc.asyncProperty(fc.scheduler(), submissions, async (scheduler, sequence) => {
      let flying = 0;
      const { edits, written } = editsWith(async () => {
        expect(++flying).toBe(1);
        await scheduler.schedule(Promise.resolve());
        flying--;
      });
      const steps = sequence.map(
        ([key, value]) =>
          async () =>
            edits.submit(edit(key, value)),
      );
      await scheduler.waitFor(scheduler.scheduleSequence(steps).task);
      await scheduler.waitFor(edits.settled());
      expect(Object.fromEntries(written)).toEqual(Object.fromEntries(sequence));
      expect(edits.open.getState()).toEqual([]);
    }),
  );
});
