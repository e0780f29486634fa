import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';

/** Imports the export into a new station, by commands alone, and judges the stored images there. */
export async function exchange({ product, fixtures }) {
  const json = async (...words) => JSON.parse(await product.run(...words, '--json'));
  await product.run('extension', 'install', join(fixtures, 'gate.tgz'));
  const imported = await json('recipe', 'import', join(fixtures, 'recipes.slrecipe'));

  const recipes = {};
  for (const { id } of imported.recipes) {
    const { title, tags, devices } = await json('recipe', 'show', id);
    recipes[id] = { title, tags, devices: devices.map(({ id: _, ...device }) => device) };
  }

  const folder = join(fixtures, 'data/results/images/0');
  const plates = readdirSync(folder).filter((name) => Number.parseInt(name, 10) <= 9);
  const files = plates.sort().map((name) => join(folder, name));
  const lines = await product.run('inspect', '--recipe', 'plate', '--json', ...files);
  const judged = lines
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map((verdict) => ({ ...verdict, file: basename(verdict.file) }));
  return { imported, recipes, judged };
}
