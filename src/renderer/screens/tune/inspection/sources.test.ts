import { expect, test } from 'vitest';
import { lastOf } from './setup.fixture.ts';
import { hasBrokenSource, targetsFor } from './sources.ts';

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

test.each([
  [1, [undefined, undefined]],
  [6, [1, 2]],
])(
  'a tap on a locate of at most %i parts, found twice, takes the places %j',
  (max_count, wanted) => {
    const props = lastOf({ cap: { type: 'locate', max_count }, gap: { type: 'geometry' } });
    const figures = { position: { kind: 'point', x: 0, y: 0 } };
    props.setup.tools[0].outcome = { places: [1, 2].map((number) => ({ at: [number], figures })) };
    const targets = targetsFor(props, { accepts: ['point'] });
    expect(targets.map(({ reference }) => reference.place)).toEqual(wanted);
  },
);
