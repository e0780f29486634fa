import type { Json } from '../../shared/json.ts';
import { token } from '../core/services/token.ts';

export interface NewRecipe {
  title: string;
  /** Made of the title, unless given. */
  id?: string;
  /** The next free one, unless given. */
  number?: number;
  tags?: string[];
  /** A device's `files` give, for each path, the file on the disk that it starts with. */
  devices?: { type: string; name: string; params?: Json; files?: Record<string, string> }[];
}

/** Contribute recipes that a new data folder starts with. The first of all becomes the active one. */
export const DefaultRecipes = token<NewRecipe[]>('DefaultRecipes');
