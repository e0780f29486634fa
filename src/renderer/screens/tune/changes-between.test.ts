import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges } from '../../../main/recipes/params-text.ts';
import { changesBetween } from './changes-between.ts';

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
