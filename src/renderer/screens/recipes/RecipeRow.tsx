import { TriangleAlert } from 'lucide-react';
import { memo, type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { RecipeSummary } from '../../../shared/contract/recipes.ts';
import { ActiveBadge, DraftBadge, RecipeNumber, Tags } from '../../components/Badges.tsx';
import { Button } from '../../components/Button.tsx';
import { Thumbnail } from '../../components/Thumbnail.tsx';
import { useRefusal } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import { switchTo } from '../../switching/switching.ts';
import { linkToRecipe } from './places.ts';

/** A row that is only scrolled past asks for no picture. */
const SETTLE_MS = 150;

function RecipeThumbnail({ id }: { id: string }): ReactNode {
  const [settled, setSettled] = useState(false);
  const jpeg = useWatch('references.thumbnail', settled ? { id } : null).value?.jpeg;
  useEffect(() => {
    const timer = setTimeout(setSettled, SETTLE_MS, true);
    return () => clearTimeout(timer);
  }, []);
  return <Thumbnail jpeg={jpeg} />;
}

export function ActivateButton({ recipe }: { recipe: RecipeSummary }): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('recipes.activate');
  const types = recipe.missingTypes.join(', ');
  if (recipe.active) return <ActiveBadge />;
  return (
    <Button
      aria-label={t('recipes.activateNamed', { title: recipe.title })}
      disabledBecause={refusal ?? (types !== '' && t('library.lacksHint', { types }))}
      onPress={() => switchTo(recipe)}
    >
      {t('recipes.activate')}
    </Button>
  );
}

export const RecipeRow = memo(function RecipeRow({ recipe }: { recipe: RecipeSummary }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const { id, title, number, tags, committed, revision, hasDraft, missingTypes } = recipe;
  return (
    <>
      <a className="recipe-link" href={linkToRecipe(id)} draggable={false}>
        <RecipeThumbnail id={id} />
        <RecipeNumber number={number} />
        <div className="spread">
          <div className="recipe-title">
            <strong className="clipped perishable" dir="auto">
              {title}
            </strong>
            {hasDraft && <DraftBadge />}
            {missingTypes.length > 0 && (
              <span className="badge" data-look="lacking">
                <TriangleAlert />
                {t('library.lacks', { types: missingTypes.join(', ') })}
              </span>
            )}
          </div>
          <div className="recipe-title">
            <span className="caption">{id}</span>
            <Tags tags={tags} />
          </div>
        </div>
        <div className="recipe-change perishable">
          {format.dateTime(committed)}
          <p className="caption">{t('recipes.revision', { revision })}</p>
        </div>
      </a>
      <div className="recipe-action">
        <ActivateButton recipe={recipe} />
      </div>
    </>
  );
});
