import { Undo2, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Confirm } from '../../../components/Dialog.tsx';
import { Note } from '../../../components/Note.tsx';
import { announce } from '../../../components/Toasts.tsx';
import { callStation } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { useFormat } from '../../../language/format.ts';
import { say } from '../../../language/say.ts';
import { useKnownCheck } from '../../tune/inspection/KnownCheck.tsx';

const DISMISSED = 'sightline.dismissed-import';

/** Offers the undo of the newest import, or says what stands in its way. */
export function LastImport(): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const last = useWatch('imports.last', { evenIfBarred: true }).value;
  const [dismissed, setDismissed] = useState(localStorage.getItem(DISMISSED) ?? '');
  const [asking, setAsking] = useState(false);
  const check = useKnownCheck();
  if (!last || last.time <= dismissed) return null;

  const { importId, file, time, replacedActive, barredBy } = last;
  const undo = async (): Promise<void> => {
    if (!(await check.passes({ kind: 'undo', importId }))) return;
    await callStation('imports.undo', { importId });
    announce(t('exchange.undone'));
  };
  const dismiss = (): void => {
    localStorage.setItem(DISMISSED, time);
    setDismissed(time);
  };
  const actions = (
    <>
      <Button icon={Undo2} disabledBecause={say(barredBy)} onPress={() => setAsking(true)}>
        {t('exchange.undo')}
      </Button>
      <IconButton icon={X} label={t('app.dismiss')} onPress={dismiss} />
    </>
  );
  return (
    <Note tone="info" actions={actions}>
      {t('exchange.last', { file, time: format.dateTime(time) })}
      {barredBy && ` ${t('exchange.barred')} ${say(barredBy)}`}
      {asking && (
        <Confirm
          title={t('exchange.undoTitle', { file })}
          verb={t('exchange.undo')}
          onConfirm={undo}
          onClose={() => setAsking(false)}
        >
          <div className="stack">
            <p>
              {t('exchange.undoHint')} {replacedActive && t('exchange.undoActiveHint')}
            </p>
            {check.status}
          </div>
        </Confirm>
      )}
    </Note>
  );
}
