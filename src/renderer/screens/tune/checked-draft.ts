import { t } from 'i18next';
import type { ChangeFindings, ProposedChange } from '../../../shared/contract/inspection.ts';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import type { Edits } from './edits.ts';

/** What a check has found, or why it could not be made. */
export type Found = ChangeFindings | { unchecked: string };

export interface CheckSteps {
  find(change: ProposedChange): Promise<Found>;
  /** Asks the user, unless nothing was found. */
  accepts(change: ProposedChange, found: Found): Promise<boolean>;
}

interface Draft {
  /** As the station has it now. */
  read(): Promise<Pick<RecipeDetail, 'id' | 'version' | 'hasDraft'>>;
  /** The titles of the fields in which a refused value stands. */
  refused(): string[];
  /** Those of this panel, if it is editing the draft. */
  edits?: Edits;
}

async function settled({ read, refused, edits }: Draft): ReturnType<Draft['read']> {
  // The tap on Commit may itself have ended the typing of a value, which belongs in the commit.
  const allTaken = (await edits?.settled()) ?? true;
  const recipe = await read();
  const fields = [...new Set(refused())];
  if (fields.length > 0)
    throw new Error(t('draft.fieldsRefused', { count: fields.length, fields: fields.join('; ') }));
  if (!allTaken) throw new Error(t('draft.editRefused'));
  if (!recipe.hasDraft) throw new Error(t('draft.nothingLeft'));
  return recipe;
}

/**
 * The version of a draft that has been checked and may be committed, or undefined if the user has
 * declined. An edit from this panel during the check begins the check anew.
 */
export async function checkedVersion(draft: Draft, steps: CheckSteps): Promise<number | undefined> {
  let before = await settled(draft);
  let edited = false;
  const unsubscribe = draft.edits?.open.subscribe(() => {
    edited = true;
  });
  try {
    for (;;) {
      const change = { kind: 'draft', id: before.id } as const;
      const found = await steps.find(change);
      const after = await settled(draft);
      const isUnderWay = draft.edits?.open.getState().some(({ refusal }) => !refusal);
      if (after.version === before.version && !isUnderWay)
        return (await steps.accepts(change, found)) ? after.version : undefined;
      if (!edited) throw new Error(t('draft.changedMeanwhile'));
      edited = false;
      before = after;
    }
  } finally {
    unsubscribe?.();
  }
}
