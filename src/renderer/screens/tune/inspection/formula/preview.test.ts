import { expect, test } from 'vitest';
import { lastOf } from '../setup.fixture.ts';
import { previewOf } from './preview.ts';

const place = (at, values, pass = true) => ({ at, values, pass });
const onTwoPacks = lastOf({
  pack: { type: 'locate', places: [place([1], { score: 90 }), place([2], { score: 80 })] },
  label: { type: 'blob', places: [place([1], { area: 100 }), place([2], { area: 200 })] },
  pocket: {
    type: 'blob',
    places: [
      place([1, 1], { area: 1 }),
      place([1, 2], { area: 2 }),
      place([2, 1], { area: 4 }),
      place([2, 2], { area: 8 }),
    ],
  },
  fixed: {
    type: 'blob',
    follows: false,
    places: [place([1], { area: 5 }), place([2], { area: 6 })],
  },
  rule: { type: 'formula', places: [place([1], {}), place([2], {}, false)] },
});

test.each([
  ['sum({pocket.area})', 12],
  ['{pocket#1.area}', 4],
  ['{label.area} + {pack.score}', 280],
  ['{label#1.area} + {pack#1.score}', 190],
])('on several parts, %s is shown for the first that fails', (formula, value) => {
  expect(previewOf(onTwoPacks, new Map(), formula)).toEqual({ state: 'value', value, at: [2] });
});

test('places that do not lie on those parts are not taken for them', () => {
  expect(previewOf(onTwoPacks, new Map(), 'sum({fixed.area})')).toEqual({ state: 'unknown' });
});
