import { expect, test } from 'vitest';
import { searchRecipes } from './search.ts';

const recipes = [
  { id: 'cover', title: 'Gehäuse groß Ø12', number: 1, tags: ['Line A'] },
  { id: 'pinion', title: 'Piñón (a+b)', number: 12, tags: [] },
  { id: 'shaft', title: 'Вал', number: null, tags: ['line B'] },
];

test.each([
  ['', ['cover', 'pinion', 'shaft']],
  ['GEHAUSE', ['cover']],
  ['gross o12', ['cover']],
  ['pinon', ['pinion']],
  ['(a+', ['pinion']],
  ['вал', ['shaft']],
  ['shaft', ['shaft']],
  [' b  LINE ', ['shaft']],
  ['12', ['pinion', 'cover']],
  ['nothing', []],
])('"%s" finds %o', (query, ids) => {
  expect(searchRecipes(recipes, query).map(({ id }) => id)).toEqual(ids);
});
