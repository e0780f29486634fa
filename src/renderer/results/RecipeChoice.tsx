import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Select } from '../components/Inputs.tsx';
import { useWatch } from '../connection/watch.ts';

interface Props {
  /** A recipe's id, or undefined for all recipes. */
  value: string | undefined;
  onChange(recipeId: string | undefined): void;
}

export function RecipeChoice({ value, onChange }: Props): ReactNode {
  const { t } = useTranslation();
  const recipes = useWatch('recipes.list', {}).value ?? [];
  const options = recipes.map(({ id, title }) => [id, title] as const);
  // One that has been deleted since it was chosen still filters.
  if (value && !recipes.some(({ id }) => id === value)) options.push([value, value]);
  return (
    <Select
      label={t('results.recipe')}
      value={value ?? ''}
      options={[['', t('results.allRecipes')], ...options]}
      onChange={(id) => onChange(id || undefined)}
    />
  );
}
