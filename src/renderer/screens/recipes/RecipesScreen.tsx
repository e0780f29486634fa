import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { openedFile } from '../../../shared/link.ts';
import { OnlyFor } from '../../access/Rights.tsx';
import { Tabs } from '../../components/Tabs.tsx';
import { useChosenItem } from '../../frame/navigation.ts';
import { DeletedTab } from './DeletedTab.tsx';
import { OpenedFile } from './exchange/OpenedFile.tsx';
import { recipeIdIn } from './places.ts';
import { RecipeList } from './RecipeList.tsx';
import { RecipePage } from './RecipePage.tsx';
import { VariablesTab } from './VariablesTab.tsx';
import './recipes.css';

const TABS = ['all', 'variables', 'deleted'] as const;

export function RecipesScreen({ status }: { status: StationStatus }): ReactNode {
  const { t } = useTranslation();
  const item = useChosenItem();
  // Kept here, so that it outlasts a look at one recipe.
  const [query, setQuery] = useState('');
  const id = recipeIdIn(item);
  if (id !== undefined) return <RecipePage key={id} id={id} states={status.devices} />;
  if (item?.startsWith(openedFile.item)) {
    return (
      <OnlyFor call="imports.apply">
        <OpenedFile key={item} item={item} />
      </OnlyFor>
    );
  }
  const tab = TABS.find((name) => name === item) ?? 'all';
  const tabs = (
    <Tabs
      screen="recipes"
      label={t('library.parts')}
      tabs={TABS.map((name) => [name, t(`library.tabs.${name}`)])}
      chosen={tab}
    />
  );
  if (tab === 'all') return <RecipeList tabs={tabs} query={query} onQuery={setQuery} />;
  return tab === 'variables' ? <VariablesTab tabs={tabs} /> : <DeletedTab tabs={tabs} />;
}
