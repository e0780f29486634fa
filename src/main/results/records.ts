import { hash } from 'node:crypto';
import type { PartResult, ResultFilter } from '../../shared/contract/results.ts';
import type { Phrase } from '../../shared/phrase.ts';

/* What the station hands to the threads that write and read. Times are milliseconds since 1970. */

export type NumberedResult = Omit<PartResult, 'shapes'> & { id: number };

export interface RecipeRef {
  /** Never changes. */
  key: number;
  id: string;
}

/** What is counted together: a batch that an operator began, or else a shift. */
export interface Batch {
  id: number;
  name: string | null;
  since: number;
  until: number | null;
}

export interface PartRecord {
  began: number;
  batchId: number;
  recipe: RecipeRef;
  results: NumberedResult[];
}

/** The results from `firstId` to before `endId` were stamped by a clock that was `by` ahead. */
export interface Correction {
  firstId: number;
  endId: number;
  by: number;
  /** When the clock was right again. None of them can be later. */
  latest: number;
}

/** Why the result with this id could not be stored whole. */
export interface Flaw {
  id: number;
  cause: Phrase;
}

/** One transaction. */
export interface Entry {
  parts: PartRecord[];
  batches: Batch[];
  corrections: Correction[];
  /** The ledger as JSON. */
  ledger: string;
}

/** The parts with ids in this range are too old if they are from before `oldest`. */
export interface AgeLimit {
  firstId: number;
  endId: number;
  oldest: number;
}

export interface Query {
  filter: Omit<ResultFilter, 'recipeId' | 'shift'> & {
    recipeKey?: number | undefined;
    began?: { from: number; until: number } | undefined;
  };
  /** The present id of each recipe, by its key. */
  recipeIds: Map<number, string>;
}

/** A number that stands for a text in every database, so that salvaged rows fit among new ones. */
export const keyOf = (text: string): number => hash('sha1', text, 'buffer').readUIntBE(0, 6);

/** The keys of the stored recipes, by their ids. */
export type RecipeKeys = Map<string, number>;

/** The key of a recipe that the recipe store does not know. */
export const unknownRecipeKey = (recipeId: string): number => keyOf(`unknown ${recipeId}`);
