import { type ReactNode, useState } from 'react';
import { Autocomplete, ListBox, ListBoxItem } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { ActiveBadge, DraftBadge, RecipeNumber } from '../components/Badges.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { SearchBox } from '../components/Inputs.tsx';
import { Pending } from '../components/Placeholder.tsx';
import { useRefusal } from '../connection/calls.ts';
import { useWatch } from '../connection/watch.ts';
import { NoRecipeFound } from './NoRecipes.tsx';
import { searchRecipes } from './search.ts';
import { closeSwitcher, switchTo } from './switching.ts';
import './switching.css';

/** A longer list would take a panel PC seconds to open. */
const MOST_LISTED = 100;

export function Switcher(): ReactNode {
  const { t } = useTranslation();
  const { value: recipes, error } = useWatch('recipes.list', {});
  const refusal = useRefusal('recipes.activate');
  const [query, setQuery] = useState('');
  const found = searchRecipes(recipes ?? [], query);
  // On a touch panel, focus would raise the system's keyboard over the list.
  const hasMouse = matchMedia('(pointer: fine)').matches;

  return (
    <Dialog title={t('switching.title')} size="wide" onClose={closeSwitcher}>
      {refusal && <p className="soft">{refusal}</p>}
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
                isDisabled={refusal !== undefined}
                onAction={() => (recipe.active ? closeSwitcher() : switchTo(recipe))}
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
