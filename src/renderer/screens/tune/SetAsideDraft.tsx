import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import { Button } from '../../components/Button.tsx';
import { Confirm } from '../../components/Dialog.tsx';
import { Note } from '../../components/Note.tsx';
import { announceFailure } from '../../components/Toasts.tsx';
import { callStation, useMay } from '../../connection/calls.ts';
import { useFormat } from '../../language/format.ts';

/** Offers the newest draft that a switch has set aside. The next comes once it is settled. */
export function SetAsideDraft({ recipe }: { recipe: RecipeDetail }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const may = useMay('draft.resume');
  const [asking, setAsking] = useState(false);
  const [newest] = recipe.setAside;
  if (!newest || !may) return null;

  const draft = { id: recipe.id, draftId: newest.id };
  const actions = (
    <div className="side-by-side">
      <Button onPress={() => setAsking(true)}>{t('draft.drop')}</Button>
      <Button
        look="primary"
        onPress={() => callStation('draft.resume', draft).catch(announceFailure)}
      >
        {t('draft.resume')}
      </Button>
    </div>
  );
  return (
    <Note tone="info" actions={actions}>
      <strong>{t('draft.setAside', { time: format.dateTime(newest.time) })}</strong>
      {newest.revision < recipe.revision && (
        <p>{t('draft.outdated', { revision: newest.revision })}</p>
      )}
      {asking && (
        <Confirm
          title={t('draft.dropTitle')}
          verb={t('draft.drop')}
          onConfirm={() => callStation('draft.drop', draft)}
          onClose={() => setAsking(false)}
        >
          {t('draft.dropHint')}
        </Confirm>
      )}
    </Note>
  );
}
