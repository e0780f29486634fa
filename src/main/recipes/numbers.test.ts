import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { fieldStation } from './field.fixture.ts';
import { lamp } from './lamp.fixture.ts';
import { RecipeNumbers } from './numbers.ts';
import { recipeSchema } from './schema.ts';

/** The recipes a, b and unlucky have the numbers 1 to 3. */
async function withoutThird() {
  const station = await fieldStation();
  const archive = await station.export(['unlucky']);
  const { deletedId } = await station.call('recipes.delete', { id: 'unlucky' });
  return { ...station, archive, deletedId };
}

test('a number that was lost by a deletion or a change is given to no other recipe unasked', async () => {
  const { call, deletedId } = await withoutThird();
  await call('recipes.update', { id: 'b', number: 40 });
  expect(await call('recipes.duplicate', { id: 'a' })).toMatchObject({ number: 4 });
  expect(await call('recipes.create', { title: 'new' })).toMatchObject({ number: 5 });
  await expect(call('recipes.activateNumber', { number: 3 })).rejects.toThrow('number 3');
  expect(await call('recipes.formerNumbers')).toMatchObject([
    { number: 2, title: 'b' },
    { number: 3, title: 'unlucky' },
  ]);
  expect(await call('recipes.undelete', { deletedId })).toMatchObject({ number: 3 });
});

test('a number that was named for another recipe does not go back to the first', async () => {
  const { call, deletedId } = await withoutThird();
  expect(await call('recipes.create', { title: 'heir', number: 3 })).toMatchObject({ number: 3 });
  await call('recipes.delete', { id: 'heir' });
  expect(await call('recipes.undelete', { deletedId })).toMatchObject({ number: 4 });
});

test('an import gives the numbers that its preview shows, and a former one only to its recipe', async () => {
  const recipes = ['b', 'x', 'y', 'z'].map((title) => ({ title, devices: [lamp('ring', 1)] }));
  const foreign = await (await fieldStation({ recipes })).export(['b', 'x', 'y', 'z']);
  const to = await withoutThird();
  const shown = (await to.preview(foreign)).recipes.map((recipe) => [
    recipe.numberInFile,
    recipe.number,
    recipe.problems[0]?.message,
  ]);
  expect(shown).toEqual([
    [1, 2, 'In the file it has the number 1. The recipe here keeps 2.'],
    [2, 5, '"b" has the number 2, so this one gets 5.'],
    [3, 6, expect.stringContaining('"unlucky" had the number 3')],
    [4, 4, undefined],
  ]);
  await to.import(foreign, { recipes: [{ id: 'b', choice: 'keep-both' }] });
  await to.import(to.archive);
  const numbers = Object.fromEntries(to.rows.list().map(({ id, number }) => [id, number]));
  expect(numbers).toEqual({ a: 1, b: 2, unlucky: 3, z: 4, x: 5, y: 6, b_1: 7 });
});

test('an import is refused once a number that its preview showed has been taken', async () => {
  const to = await withoutThird();
  const { basis } = await to.preview(to.archive);
  await to.call('recipes.update', { id: 'b', number: 3 });
  await expect(to.import(to.archive, { basis })).rejects.toThrow('since the preview');
});

test('the numbers of recipes that an earlier store has deleted are former ones', () => {
  const db = new Database(':memory:');
  onTestFinished(() => void db.close());
  const earlier = recipeSchema.migrations.slice(0, 3);
  for (const step of earlier) db.exec(step);
  const insert = db.prepare(
    `INSERT INTO deleted_recipes VALUES (NULL, ?, ?, ?, '[]', '', 1, NULL, ?, NULL, '[]')`,
  );
  insert.run('lid', 1, 'Lid', '2026-02');
  insert.run('cap', 1, 'Cap', '2026-01');
  insert.run('box', null, 'Box', '2026-03');
  for (const step of recipeSchema.migrations.slice(3)) db.exec(step);
  const numbers = new RecipeNumbers({ sql: (text) => db.prepare(text) });
  expect(numbers.former()).toEqual([{ number: 1, id: 'lid', title: 'Lid' }]);
  expect(numbers.next()).toBe(2);
});
