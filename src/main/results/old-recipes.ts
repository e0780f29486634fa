import { keyOf, type RecipeRef } from './records.ts';

/**
 * The recipes that have had a device, by its id. Each recipe is also there under its own id, for a
 * device that was only in a discarded draft.
 */
export type DeviceOwners = Map<string, RecipeRef[]>;

/** The key of a recipe that the recipe store does not know. */
export const unknownRecipeKey = (recipeId: string): number => keyOf(`unknown ${recipeId}`);

/**
 * A result of the first schema has only the id that its recipe had then. Its device tells which
 * recipe that is today.
 */
export function recipeKeyOfOld(owners: DeviceOwners, recipeId: string, deviceId: string): number {
  const candidates = owners.get(deviceId) ?? owners.get(recipeId) ?? [];
  const recipe = candidates.find(({ id }) => id === recipeId) ?? candidates[0];
  return recipe?.key ?? unknownRecipeKey(recipeId);
}
