import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges } from '../../../main/recipes/params-text.ts';
import { changesBetween, History } from './history.ts';

test('the changes between any two params lead from one to the other', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, 2, 'a', null),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom('x', 'y', 'z'), tie('value')),
    ),
  }));
  fc.assert(
    fc.property(value, value, (a, b) => {
      const changed = applyChanges(JSON.stringify({ v: a }), changesBetween({ v: a }, { v: b }));
      expect(JSON.parse(changed)).toEqual({ v: b });
    }),
  );
});

test('a drag is one step, and a new change after an undo ends the redo', () => {
  const history = new History({});
  for (const gain of [1, 2, 3]) history.note({ gain }, gain * 100);
  history.note({ gain: 3, width: 8 }, 400);
  expect(history.step(-1)).toEqual([{ path: ['width'] }]);
  history.note({ gain: 3 }, 500);
  expect(history.step(-1)).toEqual([{ path: ['gain'] }]);
  expect(history.canStep(-1)).toBe(false);
  expect(history.step(1)).toEqual([{ path: ['gain'], value: 3 }]);
  history.note({ gain: 4 }, 600);
  expect(history.canStep(1)).toBe(false);
  expect(history.step(-1)).toEqual([{ path: ['gain'], value: 3 }]);
});
