import { useTranslation } from 'react-i18next';
import type { ResultRow } from '../../shared/contract/results.ts';
import { useWatch } from '../connection/watch.ts';

type Judged = Pick<ResultRow, 'recipeId' | 'revision' | 'draft'>;

/** Names the recipe and revision that judged a part. A deleted recipe goes by its id. */
export function useRevisionName(): (result: Judged) => string {
  const { t } = useTranslation();
  const recipes = useWatch('recipes.list', {}).value;
  return ({ recipeId, revision, draft }) =>
    t(draft ? 'results.draftOf' : 'results.revisionOf', {
      id: recipes?.find(({ id }) => id === recipeId)?.title ?? recipeId,
      revision,
    });
}
