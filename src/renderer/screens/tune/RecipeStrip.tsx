import { ChevronDown, Layers } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { RecipeDetail, RecipeSummary } from '../../../shared/contract/recipes.ts';
import type { StationStatus } from '../../../shared/contract/status.ts';
import { Button } from '../../components/Button.tsx';
import { Check } from '../../components/Check.tsx';
import { Confirm } from '../../components/Dialog.tsx';
import { Note } from '../../components/Note.tsx';
import { announceFailure } from '../../components/Toasts.tsx';
import { callStation, useMay } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { RecipeChooser } from '../../switching/RecipeChooser.tsx';
import { goToTune } from './places.ts';

interface Props {
  recipe: RecipeDetail;
  running: StationStatus['activeRecipe'];
}

/** Which recipe Tune shows, and whether its changes reach the line. */
export function RecipeStrip({ recipe, running }: Props): ReactNode {
  const { t } = useTranslation();
  const may = useMay('draft.holdBack');
  const [choosing, setChoosing] = useState(false);
  const { id, title, active, heldBack, revision } = recipe;
  // While this is watched, a switch to the recipe holds its changes back.
  useWatch('draft.preparation', may && !active ? { id } : null);

  const open = (chosen: RecipeSummary): void => {
    setChoosing(false);
    goToTune(chosen.active ? {} : { recipeId: chosen.id });
  };
  return (
    <>
      <div className="tune-recipe">
        <Button
          icon={Layers}
          aria-haspopup="dialog"
          aria-label={t('prepare.chosen', { title })}
          onPress={() => setChoosing(true)}
        >
          <span className="clipped">{title}</span>
          <ChevronDown />
        </Button>
        {active && may && <HoldBack recipe={recipe} />}
        {!active && (
          <Note tone="warning">
            <strong>{t('prepare.notRunning')}</strong>{' '}
            {running && t('prepare.lineRuns', { title: running.title })}
          </Note>
        )}
      </div>
      {active && heldBack && (
        <Note tone="warning">
          <strong>{t('prepare.heldBack')}</strong> {t('prepare.revisionRuns', { revision })}
        </Note>
      )}
      {choosing && (
        <RecipeChooser
          title={t('prepare.choose')}
          hint={t('prepare.chooseHint')}
          onChoose={open}
          onClose={() => setChoosing(false)}
        />
      )}
    </>
  );
}

/** With a draft open, either way changes what the line runs, so it asks first. */
function HoldBack({ recipe }: { recipe: RecipeDetail }): ReactNode {
  const { t } = useTranslation();
  const { id, version, revision, hasDraft } = recipe;
  const [asked, ask] = useState<'hold' | 'release' | null>(null);
  const set = (heldBack: boolean): Promise<unknown> =>
    callStation('draft.holdBack', { id, heldBack, ifVersion: version });
  const choose = (heldBack: boolean): void => {
    if (hasDraft) ask(heldBack ? 'hold' : 'release');
    else set(heldBack).catch(announceFailure);
  };
  return (
    <>
      <Check isSelected={recipe.heldBack} onChange={choose}>
        {t('prepare.holdBack')}
      </Check>
      {asked && (
        <Confirm
          title={t(`prepare.${asked}.title`)}
          verb={t(`prepare.${asked}.verb`)}
          onConfirm={() => set(asked === 'hold')}
          onClose={() => ask(null)}
        >
          {t(`prepare.${asked}.hint`, { revision })}
        </Confirm>
      )}
    </>
  );
}
