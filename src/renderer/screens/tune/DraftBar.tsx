import { Check, CircleCheck, MessageSquarePlus, PencilLine } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import type { RecipeDetail } from '../../../shared/contract/recipes.ts';
import { useAction } from '../../components/action.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { Confirm } from '../../components/Dialog.tsx';
import { TextBox } from '../../components/Inputs.tsx';
import { useTextPad } from '../../components/TextPad.tsx';
import { announce, announceFailure } from '../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { refusedFields } from '../../form/refused.ts';
import { changesInRecipe, fieldsOfDevice } from './changes.ts';
import { checkedVersion } from './checked-draft.ts';
import type { Edits } from './edits.ts';
import { useKnownCheck } from './inspection/KnownCheck.tsx';

interface Props {
  recipe: RecipeDetail;
  types: DeviceTypeInfo[];
  edits: Edits;
  onDiscarded(): void;
}

/** A value that the station has refused stays in its field while another device or tool is shown. */
function refusedByStation({ recipe, types, edits }: Omit<Props, 'onDiscarded'>): string[] {
  return edits.open.getState().flatMap(({ deviceId, key, refusal }) => {
    const device = refusal && recipe.devices.find(({ id }) => id === deviceId);
    const field = device && fieldsOfDevice(device, types).find((one) => one.key === key);
    return field?.title || [];
  });
}

export function DraftBar({ recipe, types, edits, onDiscarded }: Props): ReactNode {
  const { t } = useTranslation();
  const { id, title, revision, hasDraft } = recipe;
  const noDraft = !hasDraft && t('draft.none', { revision });
  const noCommit = useRefusal('draft.commit') ?? noDraft;
  const noDiscard = useRefusal('draft.discard') ?? noDraft;
  /** Null while the note's box is closed. */
  const [note, setNote] = useState<string | null>(null);
  const [asking, setAsking] = useState(false);
  const { touchProps, pad } = useTextPad({
    title: t('draft.note'),
    verb: t('pad.enter'),
    initial: note ?? '',
    onEnter: setNote,
  });

  // Whoever taps Commit and goes to another screen expects the commit to be made.
  const check = useKnownCheck({ goesOn: true });
  const commitDraft = async (): Promise<void> => {
    const draft = {
      edits,
      read: () => callStation('recipes.get', { id }),
      refused: () => [...refusedFields(), ...refusedByStation({ recipe, types, edits })],
    };
    const ifVersion = await check.run((steps) => checkedVersion(draft, steps));
    if (ifVersion === undefined) return;
    const result = await callStation('draft.commit', { id, note: note ?? '', ifVersion });
    setNote(null);
    announce(t('draft.committed', result));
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
        <TextBox
          autoFocus
          label={t('draft.note')}
          value={note}
          onChange={setNote}
          touchProps={touchProps}
        />
      )}
      {pad}
      {check.status}
      <div className="draft-actions">
        <IconButton
          look="plain"
          icon={MessageSquarePlus}
          label={t('draft.addNote')}
          aria-pressed={note !== null && hasDraft}
          disabledBecause={noCommit}
          onPress={() => setNote(note === null ? '' : null)}
        />
        <Button disabledBecause={noDiscard} onPress={() => setAsking(true)}>
          {t('draft.discard')}
        </Button>
        <Button
          look="primary"
          icon={Check}
          disabledBecause={noCommit}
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
          disabledBecause={noDiscard}
          onConfirm={discard}
          onClose={() => setAsking(false)}
        >
          {t('draft.discardHint', { title, revision })}
        </Confirm>
      )}
    </footer>
  );
}
