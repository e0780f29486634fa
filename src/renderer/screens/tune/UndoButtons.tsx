import { Redo2, Undo2 } from 'lucide-react';
import { type ReactNode, useEffect, useReducer, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../../components/action.ts';
import { IconButton } from '../../components/Button.tsx';
import { announceFailure } from '../../components/Toasts.tsx';
import { callStation, useMay } from '../../connection/calls.ts';
import { catchUp, latest } from '../../connection/watch.ts';
import { History } from './history.ts';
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
  const may = useMay('draft.editDevice');
  const [history] = useState(() => new History(device.params));
  const [, redraw] = useReducer((count: number) => count + 1, 0);

  const step = async (by: 1 | -1): Promise<void> => {
    await edits.settled();
    const now = latest('recipes.get', { id: recipeId })?.devices.find(({ id }) => id === device.id);
    history.note((now ?? device).params, performance.now());
    const changes = history.step(by);
    if (changes.length === 0) return;
    await callStation('draft.editDevice', { deviceId: device.id, changes }).catch((error) => {
      history.step(by === 1 ? -1 : 1);
      announceFailure(error);
    });
    await catchUp('recipes.get', { id: recipeId });
  };
  const undo = useAction(() => step(-1));
  const redo = useAction(() => step(1));
  const busy = undo.busy || redo.busy;

  useEffect(() => {
    if (busy) return;
    history.note(device.params, performance.now());
    redraw();
  }, [history, device.params, busy]);

  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase();
      // Text being typed has an undo of its own, and a dialog hides what would change.
      const elsewhere = (event.target as Element).closest(
        'input:not([type=range]), textarea, .modal',
      );
      if (!(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(key) || elsewhere) return;
      event.preventDefault();
      if (may && !busy) (key === 'y' || event.shiftKey ? redo : undo).run();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });

  return (
    <>
      <IconButton
        icon={Undo2}
        label={t('tune.undo')}
        isDisabled={!may || !history.canStep(-1)}
        isPending={busy}
        onPress={undo.run}
      />
      <IconButton
        icon={Redo2}
        label={t('tune.redo')}
        isDisabled={!may || !history.canStep(1)}
        isPending={busy}
        onPress={redo.run}
      />
    </>
  );
}
