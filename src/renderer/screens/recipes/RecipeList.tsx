import { Download, Plus, Upload } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { RecipeSummary } from '../../../shared/contract/recipes.ts';
import { Button } from '../../components/Button.tsx';
import { Check } from '../../components/Check.tsx';
import { chooseFiles, useFileDrop } from '../../components/files.ts';
import { SearchBox } from '../../components/Inputs.tsx';
import { Pending } from '../../components/Placeholder.tsx';
import { useRows } from '../../components/rows.ts';
import { announceFailure } from '../../components/Toasts.tsx';
import { useRefusal } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { NoRecipeFound } from '../../switching/NoRecipes.tsx';
import { searchRecipes } from '../../switching/search.ts';
import { ExportDialog } from './exchange/ExportDialog.tsx';
import { ImportDialog } from './exchange/ImportDialog.tsx';
import { LastImport } from './exchange/LastImport.tsx';
import { NewRecipe } from './NewRecipe.tsx';
import { RecipeRow } from './RecipeRow.tsx';

const ROW_HEIGHT = 72;
const NONE: RecipeSummary[] = [];

export function RecipeList({
  tabs,
  query,
  onQuery,
}: {
  tabs: ReactNode;
  query: string;
  onQuery(query: string): void;
}): ReactNode {
  const { t } = useTranslation();
  const { value: recipes = NONE, error } = useWatch('recipes.list', {});
  const createRefusal = useRefusal('recipes.create');
  const importRefusal = useRefusal('imports.apply');
  const mayImport = importRefusal === undefined;
  const [open, setOpen] = useState<'new' | 'export' | File | null>(null);
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  const found = useMemo(() => searchRecipes(recipes, query), [recipes, query]);
  const { scroller, list, rows } = useRows(found, ROW_HEIGHT);
  const selected = recipes.filter(({ id }) => ticked.has(id)).map(({ id }) => id);
  const allTicked = found.length > 0 && found.every(({ id }) => ticked.has(id));

  const tick = (some: RecipeSummary[], on: boolean): void => {
    const next = new Set(ticked);
    for (const { id } of some) next[on ? 'add' : 'delete'](id);
    setTicked(next);
  };
  const importFile = ([file, ...others]: File[]): void => {
    if (others.length > 0) announceFailure(t('exchange.oneFile'));
    else setOpen(file ?? null);
  };
  const close = (): void => setOpen(null);
  return (
    <>
      <div className="row">
        <div className="spread">{tabs}</div>
        <Button
          icon={Upload}
          disabledBecause={importRefusal}
          onPress={() => chooseFiles('.slrecipe,.pilatusrecipe,.zip,.json', false, importFile)}
        >
          {t('exchange.import')}
        </Button>
        <Button
          icon={Download}
          disabledBecause={importRefusal ?? (selected.length === 0 && t('library.selectFirst'))}
          onPress={() => setOpen('export')}
        >
          {t('exchange.export')}
        </Button>
        <Button
          look="primary"
          icon={Plus}
          disabledBecause={createRefusal}
          onPress={() => setOpen('new')}
        >
          {t('recipes.new')}
        </Button>
      </div>
      {mayImport && <LastImport />}
      <section
        className="panel sheet recipes"
        aria-label={t('library.tabs.all')}
        {...useFileDrop(mayImport && !open ? importFile : null)}
      >
        <header className="sheet-heading">
          <Check
            aria-label={t('library.selectAll')}
            isSelected={allTicked}
            isIndeterminate={!allTicked && selected.length > 0}
            onChange={() => tick(allTicked ? recipes : found, !allTicked)}
          />
          <p className="soft spread perishable">
            {t('recipes.count', { count: found.length })}
            {selected.length > 0 && ` · ${t('library.selected', { count: selected.length })}`}
          </p>
          <SearchBox label={t('recipes.search')} value={query} onChange={onQuery} />
        </header>
        {recipes === NONE && <Pending error={error} />}
        {recipes !== NONE && found.length === 0 && <NoRecipeFound total={recipes.length} />}
        <div className="scrolling" ref={scroller} hidden={found.length === 0}>
          <ul style={list}>
            {rows.map(({ item: recipe, index, style }) => (
              <li
                key={recipe.id}
                className="recipe-row"
                style={style}
                aria-posinset={index + 1}
                aria-setsize={found.length}
                data-current={recipe.active || undefined}
              >
                <Check
                  aria-label={t('library.select', { title: recipe.title })}
                  isSelected={ticked.has(recipe.id)}
                  onChange={(on) => tick([recipe], on)}
                />
                <RecipeRow recipe={recipe} />
              </li>
            ))}
          </ul>
        </div>
      </section>
      {open === 'new' && <NewRecipe onCreated={() => onQuery('')} onClose={close} />}
      {open === 'export' && <ExportDialog ids={selected} onClose={close} />}
      {open instanceof File && <ImportDialog file={open} onClose={close} />}
    </>
  );
}
