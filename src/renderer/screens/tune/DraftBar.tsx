import { Check, CircleCheck, MessageSquarePlus, PencilLine } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import { useAction } from '../../components/action.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Confirm } from '../../components/Dialog.tsx';
import { TextBox } from '../../components/Inputs.tsx';
import { announce, announceFailure } from '../../components/Toasts.tsx';
import { callStation, useMay } from '../../connection/calls.ts';
import { latest } from '../../connection/watch.ts';
import { changesInRecipe } from './changes.ts';
import type { Edits } from './edits.ts';
import { useKnownCheck } from './inspection/KnownCheck.tsx';

interface Props {
  recipe: RecipeDetail;
  types: DeviceTypeInfo[];
  edits: Edits;
  onDiscarded(): void;
}

export function DraftBar({ recipe, types, edits, onDiscarded }: Props): ReactNode {
  const { t } = useTranslation();
  const { id, title, revision, hasDraft } = recipe;
  const mayCommit = useMay('draft.commit') && hasDraft;
  const mayDiscard = useMay('draft.discard') && hasDraft;
  /** Null while the note's box is closed. */
  const [note, setNote] = useState<string | null>(null);
  const [asking, setAsking] = useState(false);

  const check = useKnownCheck();
  const commitDraft = async (): Promise<void> => {
    // The tap on Commit may itself have ended the typing of a value, which belongs in the commit.
    if (!(await edits.settled())) throw new Error(t('draft.editRefused'));
    const { version: ifVersion, devices } = latest('recipes.get', { id }) ?? recipe;
    const write = async (): Promise<void> => {
      const result = await callStation('draft.commit', { id, note: note ?? '', ifVersion });
      setNote(null);
      announce(t('draft.committed', result));
    };
    await check.guard(devices, write);
  };
  const commit = useAction(() => commitDraft().catch(announceFailure));
  const discard = async (): Promise<void> => {
    edits.forgetAll();
    await edits.settled();
    await callStation('draft.discard', { id });
    setNote(null);
    onDiscarded();
    announce(t('draft.discarded'));
  };

  const count = changesInRecipe(recipe, types);
  const summary = count > 0 ? t('draft.changes', { count }) : t('draft.open');
  return (
    <footer className="draft" data-open={hasDraft || undefined}>
      <p className="draft-summary perishable" role="status">
        {hasDraft ? <PencilLine /> : <CircleCheck />}
        {hasDraft ? summary : t('draft.none', { revision })}
      </p>
      {note !== null && hasDraft && (
        <TextBox autoFocus label={t('draft.note')} value={note} onChange={setNote} />
      )}
      {check.status}
      <div className="draft-actions">
        <IconButton
          look="plain"
          icon={MessageSquarePlus}
          label={t('draft.addNote')}
          aria-pressed={note !== null && hasDraft}
          isDisabled={!mayCommit}
          onPress={() => setNote(note === null ? '' : null)}
        />
        <Button isDisabled={!mayDiscard} onPress={() => setAsking(true)}>
          {t('draft.discard')}
        </Button>
        <Button
          look="primary"
          icon={Check}
          isDisabled={!mayCommit}
          isPending={commit.busy || check.busy}
          onPress={commit.run}
        >
          {t('draft.commit')}
        </Button>
      </div>
      {asking && (
        <Confirm
          title={t('draft.discardTitle')}
          verb={t('draft.discard')}
          allowed={mayDiscard}
          onConfirm={discard}
          onClose={() => setAsking(false)}
        >
          {t('draft.discardHint', { title, revision })}
        </Confirm>
      )}
    </footer>
  );
}
