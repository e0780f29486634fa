import { valueAt } from '../../shared/json.ts';
import type { TargetNamer } from '../core/calls/audit.ts';
import type { RecipeStore } from './store.ts';

/** A call on a recipe, or on one of its devices, is audited under the recipe's title. */
export function titleOfTarget(rows: RecipeStore): TargetNamer {
  return (path, input) => {
    const [id, deviceId] = [valueAt(input, ['id']), valueAt(input, ['deviceId'])];
    const recipeId = typeof deviceId === 'string' ? rows.ownerOf(deviceId) : id;
    const isOurs = path.includes('/recipes/:id') || path.includes('/:deviceId');
    if (!isOurs || typeof recipeId !== 'string' || !rows.has(recipeId)) return undefined;
    return rows.get(recipeId).title;
  };
}
