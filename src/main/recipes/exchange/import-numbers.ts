import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { NumberClaim } from '../numbers.ts';
import type { RecipeStore } from '../store.ts';
import type { Bundle } from './bundle.ts';

export interface Numbering {
  /** Ours for a recipe that is here already, and else the one that it gets. */
  number: number | null;
  /** Why that is not the number in the file. */
  conflict?: Phrase;
}

export interface ImportNumbers {
  byId: Map<string, Numbering>;
  /** Hands out a further one, for a recipe that is kept beside ours. */
  next(): number | null;
}

function conflictOf(
  { title, isFormer }: NumberClaim,
  number: number,
  given: number | null,
): Phrase {
  const values = { title, number, given: given ?? '–' };
  return isFormer
    ? phrase(
        'import.number-former',
        '"{title}" had the number {number} here, and a PLC may still ask for it. This one gets {given}.',
        values,
      )
    : phrase(
        'import.number-held',
        '"{title}" has the number {number}, so this one gets {given}.',
        values,
      );
}

/** It does not depend on what is chosen, so the preview shows the numbers that the import gives. */
export function numbersFor(rows: RecipeStore, { recipes }: Bundle): ImportNumbers {
  const byId = new Map<string, Numbering>();
  /** The titles of the new recipes that keep their numbers. */
  const kept = new Map<number, string>();
  const claimOn = (number: number, recipe: Bundle['recipes'][number]): NumberClaim | undefined => {
    const title = kept.get(number);
    return title === undefined ? rows.numbers.claimOn(number, recipe) : { title, isFormer: false };
  };
  for (const recipe of recipes) {
    const { id, title = id, number } = recipe;
    if (rows.has(id)) {
      const ours = rows.get(id).number;
      const conflict = phrase(
        'import.number-stays',
        'In the file it has the number {number}. The recipe here keeps {ours}.',
        { number: number ?? 0, ours: ours ?? '–' },
      );
      byId.set(id, { number: ours, ...(number && number !== ours && { conflict }) });
    } else if (number === null || (number !== undefined && !claimOn(number, recipe))) {
      byId.set(id, { number });
      if (number !== null) kept.set(number, title);
    }
  }

  // Those that can have their own numbers have got them before any unused one is handed out.
  const unused = rows.numbers.unused().filter((number) => !kept.has(number));
  const next = (): number | null => unused.next().value ?? null;
  for (const recipe of recipes.filter(({ id }) => !byId.has(id))) {
    const [wanted, number] = [recipe.number ?? 0, next()];
    const claim = claimOn(wanted, recipe);
    byId.set(recipe.id, { number, ...(claim && { conflict: conflictOf(claim, wanted, number) }) });
  }
  return { byId, next };
}
