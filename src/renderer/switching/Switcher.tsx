import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useRefusal } from '../connection/calls.ts';
import { RecipeChooser } from './RecipeChooser.tsx';
import { closeSwitcher, switchTo } from './switching.ts';

export function Switcher(): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('recipes.activate');
  return (
    <RecipeChooser
      title={t('switching.title')}
      hint={refusal}
      isDisabled={refusal !== undefined}
      onChoose={(recipe) => (recipe.active ? closeSwitcher() : switchTo(recipe))}
      onClose={closeSwitcher}
    />
  );
}
