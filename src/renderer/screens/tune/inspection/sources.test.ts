import { expect, test } from 'vitest';
import { lastOf } from './setup.fixture.ts';
import { hasBrokenSource } from './sources.ts';

test.each([
  ['{hole.area} + {hole#2.area} > {$least}', false],
  ['length("{gone.area}")', false],
  ['{gone.area}', true],
  ['{hole.area} + {off#2.area}', true],
  ['{rule.value}', true],
])('the formula %s has a broken source: %s', (formula, isBroken) => {
  const props = lastOf({
    hole: { type: 'blob' },
    off: { type: 'blob', enabled: false },
    rule: { type: 'formula', formula },
  });
  expect(hasBrokenSource(props)).toBe(isBroken);
});
