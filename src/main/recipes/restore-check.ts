import type { RestoreCheck } from '../core/restore-check.ts';
import type { RecipeDevice } from './model.ts';

type RecipeRow = { key: number; title: string; revision: number; draft: string | null };
type RevisionRow = { recipe: number; revision: number; devices: string };

/** The files of every revision, since any can be brought back, and the params of what can run. */
export const checkRecipes: RestoreCheck = (rows) => {
  const hashes = new Set<string>();
  const params: ReturnType<RestoreCheck>['params'] = [];
  const look = (stored: string | null, recipe?: string): void => {
    const devices: RecipeDevice[] = JSON.parse(stored ?? '[]');
    for (const device of devices) {
      for (const hash of Object.values(device.files)) hashes.add(hash);
      if (recipe !== undefined)
        params.push({ recipe, device: device.name, value: JSON.parse(device.params) });
    }
  };

  const recipes = new Map<number, RecipeRow>();
  for (const row of rows<RecipeRow>('recipes', 'key, title, revision, draft')) {
    recipes.set(row.key, row);
    look(row.draft, row.title);
  }
  for (const row of rows<RevisionRow>('revisions', 'recipe, revision, devices')) {
    const recipe = recipes.get(row.recipe);
    look(row.devices, recipe?.revision === row.revision ? recipe.title : undefined);
  }
  for (const { devices } of rows<{ devices: string }>('set_aside_drafts', 'devices')) look(devices);
  for (const { draft } of rows<{ draft: string | null }>('deleted_recipes', 'draft')) look(draft);
  return { files: [...hashes].map((hash) => `files/${hash.slice(0, 2)}/${hash}`), params };
};
