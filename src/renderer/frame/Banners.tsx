import { ArchiveRestore } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../components/action.ts';
import { Button } from '../components/Button.tsx';
import { Confirm } from '../components/Dialog.tsx';
import { Note } from '../components/Note.tsx';
import { announce } from '../components/Toasts.tsx';
import { callStation, useRefusal } from '../connection/calls.ts';
import { useConnection } from '../connection/connection.ts';
import { useWatch } from '../connection/watch.ts';
import { useFormat } from '../language/format.ts';

export function LostBanner(): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const lostAt = useConnection((connection) => connection.lostAt);
  if (lostAt === null) return null;
  return (
    <Note tone="error">
      <strong>{t('connection.lost', { time: format.time(lostAt) })}</strong>
      <p>{t('connection.lostHint')}</p>
    </Note>
  );
}

export function RecoveryBanner(): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const recovery = useWatch('store.recovery', {}).value;
  const refusal = useRefusal('store.recover');
  const [asking, setAsking] = useState(false);
  const restore = useAction(async () => {
    await callStation('store.recover', { choice: 'restore' });
    announce(t('recovery.restored'));
  });
  if (!recovery) return null;

  const { reason, setAsideAs, backup } = recovery;
  const actions = (
    <div className="banner-actions">
      {backup && (
        <Button
          look="primary"
          icon={ArchiveRestore}
          disabledBecause={refusal}
          isPending={restore.busy}
          onPress={restore.run}
        >
          {t('recovery.restore')}
        </Button>
      )}
      <Button
        disabledBecause={refusal ?? (restore.busy && t('recovery.restoring'))}
        onPress={() => setAsking(true)}
      >
        {t('recovery.startEmpty')}
      </Button>
    </div>
  );
  return (
    <Note tone="error" actions={actions}>
      <strong>{t('recovery.title')}</strong>
      <p>{t('recovery.reason', { reason })}</p>
      <p>{t('recovery.setAside', { file: setAsideAs })}</p>
      <p>
        {backup
          ? t('recovery.backup', { time: format.dateTime(backup.created) })
          : t('recovery.noBackup')}
      </p>
      {restore.error && <p className="problem">{restore.error.message}</p>}
      {asking && (
        <Confirm
          title={t('recovery.confirmTitle')}
          verb={t('recovery.startEmpty')}
          disabledBecause={refusal}
          onConfirm={() => callStation('store.recover', { choice: 'start-empty' })}
          onClose={() => setAsking(false)}
        >
          {t('recovery.confirm')}
        </Confirm>
      )}
    </Note>
  );
}
