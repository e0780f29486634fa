import { History } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import { Button } from '../../components/Button.tsx';
import { Confirm } from '../../components/Dialog.tsx';
import { Differences } from '../../components/Differences.tsx';
import { Select } from '../../components/Inputs.tsx';
import { Pending } from '../../components/Placeholder.tsx';
import { useRows } from '../../components/rows.ts';
import { announce } from '../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import { useKnownCheck } from '../tune/inspection/KnownCheck.tsx';

/** In place of a revision's number: the recipe as it is now, draft included. */
const NOW = 0;

export function RecipeHistory({ recipe }: { recipe: RecipeDetail }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const revisions = useWatch('recipes.history', { id: recipe.id }).value ?? [];
  const entries = recipe.hasDraft ? [null, ...revisions] : revisions;
  const { scroller, list, rows } = useRows(entries, 76);
  const [picked, pick] = useState<number>();
  const newest = recipe.hasDraft ? NOW : recipe.revision;
  const chosen = picked || newest;
  return (
    <div className="history">
      <div className="panel scrolling" ref={scroller}>
        <ul style={list} aria-label={t('compare.revisions')}>
          {rows.map(({ item, style }) => {
            const revision = item?.revision ?? NOW;
            return (
              <li key={revision} style={style} data-current={revision === chosen || undefined}>
                <button
                  type="button"
                  aria-pressed={revision === chosen}
                  onClick={() => pick(revision)}
                >
                  <strong>{item ? t('recipes.revision', { revision }) : t('compare.draft')}</strong>
                  {item && (
                    <span className="caption clipped">
                      {[format.dateTime(item.committed), item.author].filter(Boolean).join(' · ')}
                    </span>
                  )}
                  <span className="clipped">{item?.note}</span>
                </button>
              </li>
            );
          })}
        </ul>
      </div>
      <Comparison
        key={chosen}
        recipe={recipe}
        chosen={chosen}
        note={revisions.find(({ revision }) => revision === chosen)?.note}
        onRestored={() => pick(undefined)}
      />
    </div>
  );
}

function Comparison(props: {
  recipe: RecipeDetail;
  chosen: number;
  note: string | undefined;
  onRestored(): void;
}): ReactNode {
  const { recipe, chosen } = props;
  const { t } = useTranslation();
  const refusal = useRefusal('recipes.restore');
  const before = chosen === NOW ? recipe.revision : chosen - 1;
  const [other, setOther] = useState({ id: recipe.id, revision: before });
  const [restoring, setRestoring] = useState<number | null>(null);
  const recipes = useWatch('recipes.list', {}).value ?? [];
  const { title = '', revision: last = 0 } = recipes.find(({ id }) => id === other.id) ?? {};
  const asked = {
    id: other.id,
    revision: other.revision || undefined,
    toId: recipe.id,
    toRevision: chosen || undefined,
  };
  const { value: differences, error } = useWatch('recipes.compare', asked);
  const nameOf = (revision: number): string =>
    revision === NOW ? t('compare.now') : t('recipes.revision', { revision });

  return (
    <section className="panel sheet">
      <header className="sheet-heading">
        <span className="soft">{t('compare.with')}</span>
        <Select
          label={t('compare.withRecipe')}
          value={other.id}
          options={recipes.map(({ id, title }) => [
            id,
            id === recipe.id ? t('compare.thisRecipe') : title,
          ])}
          onChange={(id) => setOther({ id, revision: id === recipe.id ? before : NOW })}
        />
        <Select
          label={t('compare.withRevision')}
          value={String(other.revision)}
          options={[NOW, ...Array.from({ length: last }, (_, at) => last - at)].map((revision) => [
            String(revision),
            nameOf(revision),
          ])}
          onChange={(revision) => setOther({ ...other, revision: Number(revision) })}
        />
        <Button
          icon={History}
          disabledBecause={
            refusal ?? ([NOW, recipe.revision].includes(chosen) && t('compare.chooseEarlier'))
          }
          onPress={() => setRestoring(recipe.version)}
        >
          {t('compare.restore')}
        </Button>
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard needs a way to scroll */}
      <div className="scrolling" tabIndex={0}>
        {props.note && <p className="differences-none">{props.note}</p>}
        {differences ? (
          <Differences
            differences={differences}
            sides={[other.id === recipe.id ? nameOf(other.revision) : title, nameOf(chosen)]}
          />
        ) : (
          <Pending error={error} />
        )}
      </div>
      {restoring !== null && (
        <RestoreDialog
          recipe={recipe}
          revision={chosen}
          ifVersion={restoring}
          onRestored={props.onRestored}
          onClose={() => setRestoring(null)}
        />
      )}
    </section>
  );
}

function RestoreDialog(props: {
  recipe: RecipeDetail;
  revision: number;
  ifVersion: number;
  onRestored(): void;
  onClose(): void;
}): ReactNode {
  const { recipe, revision, ifVersion } = props;
  const { id } = recipe;
  const { t } = useTranslation();
  const refusal = useRefusal('recipes.restore');
  const check = useKnownCheck();
  const restore = async (): Promise<void> => {
    if (!(await check.passes({ kind: 'revision', id, revision }))) return;
    announce(
      t('compare.restored', await callStation('recipes.restore', { id, revision, ifVersion })),
    );
    props.onRestored();
  };
  return (
    <Confirm
      title={t('compare.restoreTitle', { revision })}
      verb={t('compare.restore')}
      disabledBecause={refusal}
      onConfirm={restore}
      onClose={props.onClose}
    >
      <div className="stack">
        <p>{t(recipe.active ? 'compare.restoreActiveHint' : 'compare.restoreHint')}</p>
        {check.status}
      </div>
    </Confirm>
  );
}
