import { type ReactNode, useState } from 'react';
import { Autocomplete, ListBox, ListBoxItem } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { RecipeSummary } from '../../shared/contract/recipes.ts';
import { ActiveBadge, DraftBadge, RecipeNumber } from '../components/Badges.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { SearchBox } from '../components/Inputs.tsx';
import { Pending } from '../components/Placeholder.tsx';
import { useWatch } from '../connection/watch.ts';
import { NoRecipeFound } from './NoRecipes.tsx';
import { searchRecipes } from './search.ts';
import './switching.css';

/** A longer list would take a panel PC seconds to open. */
const MOST_LISTED = 100;

interface Props {
  title: string;
  /** Stands above the list. */
  hint: string | undefined;
  isDisabled?: boolean;
  onChoose(recipe: RecipeSummary): void;
  onClose(): void;
}

/** A dialog in which to search the recipes and tap one. */
export function RecipeChooser({ title, hint, isDisabled, onChoose, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const { value: recipes, error } = useWatch('recipes.list', {});
  const [query, setQuery] = useState('');
  const found = searchRecipes(recipes ?? [], query);
  // On a touch panel, focus would raise the system's keyboard over the list.
  const hasMouse = matchMedia('(pointer: fine)').matches;

  return (
    <Dialog title={title} size="wide" onClose={onClose}>
      {hint && <p className="soft">{hint}</p>}
      <Autocomplete inputValue={query} onInputChange={setQuery}>
        <SearchBox
          label={t('recipes.search')}
          value={query}
          onChange={setQuery}
          autoFocus={hasMouse}
        />
        <div className="switcher">
          <ListBox className="options" aria-label={t('screens.recipes')}>
            {found.slice(0, MOST_LISTED).map((recipe) => (
              <ListBoxItem
                key={recipe.id}
                id={recipe.id}
                className="option"
                textValue={recipe.title}
                data-current={recipe.active || undefined}
                isDisabled={isDisabled}
                onAction={() => onChoose(recipe)}
              >
                <RecipeNumber number={recipe.number} />
                <div className="spread">
                  <p className="switcher-title">{recipe.title}</p>
                  <p className="caption clipped">{[recipe.id, ...recipe.tags].join(' · ')}</p>
                </div>
                {recipe.hasDraft && <DraftBadge />}
                {recipe.active && <ActiveBadge />}
              </ListBoxItem>
            ))}
          </ListBox>
          {found.length > MOST_LISTED && (
            <p className="table-footer soft">
              {t('library.moreFound', { count: found.length - MOST_LISTED })}
            </p>
          )}
          {!recipes && <Pending error={error} />}
          {recipes && found.length === 0 && <NoRecipeFound total={recipes.length} />}
        </div>
      </Autocomplete>
    </Dialog>
  );
}
