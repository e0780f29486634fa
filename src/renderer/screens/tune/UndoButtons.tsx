import { Redo2, Undo2 } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../../components/action.ts';
import { IconButton } from '../../components/Button.tsx';
import { announceFailure } from '../../components/Toasts.tsx';
import { useRefusal } from '../../connection/calls.ts';
import { catchUp } from '../../connection/watch.ts';
import type { Direction } from './history.ts';
import { takeStep, useHistory } from './steps.ts';
import type { Tuning } from './tuning.ts';

export function UndoButtons({
  tuning: {
    recipe: { id: recipeId },
    device,
    edits,
  },
}: {
  tuning: Tuning;
}): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('draft.undo');
  const history = useHistory(device.id);

  const step = async (direction: Direction): Promise<void> => {
    await edits.settled();
    await takeStep(device.id, direction).catch(announceFailure);
    await catchUp('recipes.get', { id: recipeId });
  };
  const undo = useAction(() => step('undo'));
  const redo = useAction(() => step('redo'));
  const busy = undo.busy || redo.busy;

  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase();
      // Text being typed has an undo of its own, and a dialog hides what would change.
      const elsewhere = (event.target as Element).closest(
        'input:not([type=range]), textarea, .modal',
      );
      if (!(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(key) || elsewhere) return;
      event.preventDefault();
      if (!refusal && !busy) (key === 'y' || event.shiftKey ? redo : undo).run();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });

  return (
    <>
      <IconButton
        icon={Undo2}
        label={t('tune.undo')}
        disabledBecause={refusal ?? (history.undo.length === 0 && t('tune.nothingToUndo'))}
        isPending={busy}
        onPress={undo.run}
      />
      <IconButton
        icon={Redo2}
        label={t('tune.redo')}
        disabledBecause={refusal ?? (history.redo.length === 0 && t('tune.nothingToRedo'))}
        isPending={busy}
        onPress={redo.run}
      />
    </>
  );
}
