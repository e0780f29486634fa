import type { InputOf } from '../../shared/contract/index.ts';
import { token } from '../core/services/token.ts';

type Input = InputOf<'recipes.create'>;

/** A device's `files` give, for each path, the file on the disk that it starts with. */
export type NewRecipe = Omit<Input, 'devices'> & {
  devices?: (NonNullable<Input['devices']>[number] & { files?: Record<string, string> })[];
};

/** Contribute recipes that a new data folder starts with. The first of all becomes the active one. */
export const DefaultRecipes = token<NewRecipe[]>('DefaultRecipes');
