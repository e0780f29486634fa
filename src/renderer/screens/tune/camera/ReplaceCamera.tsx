import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../../../components/action.ts';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { Note } from '../../../components/Note.tsx';
import { announce } from '../../../components/Toasts.tsx';
import { callStation } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { CameraFinder } from '../../../form/CameraFinder.tsx';

/** Choose the new camera, see where it will be used, and confirm. */
export function ReplaceCamera({
  deviceId,
  onClose,
}: {
  deviceId: string;
  onClose(): void;
}): ReactNode {
  const { t } = useTranslation();
  const [camera, setCamera] = useState('');
  const { value: uses, error } = useWatch('cameras.uses', { deviceId });
  const replace = useAction(async () => {
    const changed = await callStation('cameras.replace', { deviceId, camera });
    announce(
      t('finder.replaced', { count: new Set(changed.map(({ recipeId }) => recipeId)).size }),
    );
    onClose();
  });
  const actions = camera && (
    <>
      <Button onPress={() => setCamera('')}>{t('finder.back')}</Button>
      <Button
        look="primary"
        disabledBecause={!uses && (error?.message ?? t('tune.findingUses'))}
        isPending={replace.busy}
        onPress={replace.run}
      >
        {t('finder.confirm')}
      </Button>
    </>
  );
  const fault = replace.error ?? error;
  return (
    <Dialog title={t('finder.replaceTitle')} size="wide" actions={actions} onClose={onClose}>
      <p>{camera ? t('finder.step2', { camera }) : t('finder.step1')}</p>
      {camera ? (
        <>
          <ul className="replaced-uses">
            {uses?.map(({ recipeId, title, device }) => (
              <li key={`${recipeId} ${device}`}>
                <strong>{title}</strong> <span className="soft">{device}</span>
              </li>
            ))}
          </ul>
          <Note tone="info">{t('finder.check')}</Note>
        </>
      ) : (
        <CameraFinder onChoose={setCamera} />
      )}
      {fault && <Note tone="error">{fault.message}</Note>}
    </Dialog>
  );
}
