import type { InputOf } from '../../shared/contract/index.ts';
import { token } from '../core/services/token.ts';

export type NewRecipe = InputOf<'recipes.create'>;

/** Contribute recipes that a new data folder starts with. The first of all becomes the active one. */
export const DefaultRecipes = token<NewRecipe[]>('DefaultRecipes');
