import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { RecipeSummary } from '../../../shared/contract/recipes.ts';
import { ActiveBadge, DraftBadge, RecipeNumber, Tags } from '../../components/Badges.tsx';
import { Button } from '../../components/Button.tsx';
import { SearchBox } from '../../components/Inputs.tsx';
import { Pending } from '../../components/Placeholder.tsx';
import { useMay } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import { NoRecipeFound } from '../../switching/NoRecipes.tsx';
import { searchRecipes } from '../../switching/search.ts';
import { switchTo } from '../../switching/switching.ts';
import { NewRecipe } from './NewRecipe.tsx';
import './recipes.css';

export function RecipesScreen(): ReactNode {
  const { t } = useTranslation();
  const { value: recipes, error } = useWatch('recipes.list', {});
  const mayCreate = useMay('recipes.create');
  const [query, setQuery] = useState('');
  const [creating, setCreating] = useState(false);
  const found = searchRecipes(recipes ?? [], query);

  return (
    <section className="panel sheet recipes">
      <header className="sheet-heading">
        <h2>{t('screens.recipes')}</h2>
        <p className="soft spread perishable">
          {recipes && t('recipes.count', { count: found.length })}
        </p>
        <SearchBox label={t('recipes.search')} value={query} onChange={setQuery} />
        <Button
          look="primary"
          icon={Plus}
          isDisabled={!mayCreate}
          onPress={() => setCreating(true)}
        >
          {t('recipes.new')}
        </Button>
      </header>
      {!recipes && <Pending error={error} />}
      {recipes && found.length === 0 && <NoRecipeFound total={recipes.length} />}
      {found.length > 0 && <RecipeTable recipes={found} />}
      {creating && <NewRecipe onCreated={() => setQuery('')} onClose={() => setCreating(false)} />}
    </section>
  );
}

function RecipeTable({ recipes }: { recipes: RecipeSummary[] }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const may = useMay('recipes.activate');
  return (
    <div className="scrolling">
      <table className="table">
        <thead>
          <tr className="overline">
            <th className="snug">{t('recipes.number')}</th>
            <th>{t('recipes.title')}</th>
            <th>{t('recipes.tags')}</th>
            <th className="snug figure">{t('recipes.devices')}</th>
            <th className="snug">{t('recipes.lastCommit')}</th>
            <th className="snug">
              <span className="visually-hidden">{t('recipes.state')}</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {recipes.map((recipe) => (
            <tr key={recipe.id} data-current={recipe.active || undefined}>
              <td className="snug">
                <RecipeNumber number={recipe.number} />
              </td>
              <th scope="row">
                <div className="recipe-title">
                  <span className="perishable">{recipe.title}</span>
                  {recipe.hasDraft && <DraftBadge />}
                </div>
                <p className="caption">{recipe.id}</p>
              </th>
              <td>
                <Tags tags={recipe.tags} />
              </td>
              <td className="snug figure perishable">{format.number(recipe.deviceCount)}</td>
              <td className="snug perishable">
                {format.dateTime(recipe.committed)}
                <p className="caption">{t('recipes.revision', { revision: recipe.revision })}</p>
              </td>
              <td className="snug recipe-action">
                {recipe.active ? (
                  <ActiveBadge />
                ) : (
                  <Button
                    aria-label={t('recipes.activateNamed', { title: recipe.title })}
                    isDisabled={!may}
                    onPress={() => switchTo(recipe)}
                  >
                    {t('recipes.activate')}
                  </Button>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
