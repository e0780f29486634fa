import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { create } from 'zustand';
import type { RestoreNotes, RestorePreview } from '../../../shared/contract/backups.ts';
import { Button } from '../../components/Button.tsx';
import { Dialog } from '../../components/Dialog.tsx';
import { TextBox } from '../../components/Inputs.tsx';
import { Keyboard } from '../../components/Keyboard.tsx';
import { Note } from '../../components/Note.tsx';
import { type Step, useLongWork } from '../../components/Progress.tsx';
import { useUpload } from '../../components/upload.ts';
import { callStation } from '../../connection/calls.ts';
import { followJob } from '../../connection/transfers.ts';
import { useFormat } from '../../language/format.ts';
import { say } from '../../language/say.ts';

/** Outside the screen, since a restore may sign its own user out. */
const useRestored = create<{ restored: RestorePreview | null }>(() => ({ restored: null }));

function Notes({ title, notes }: { title: string; notes: RestoreNotes['missing'] }): ReactNode {
  if (notes.length === 0) return null;
  return (
    <Note tone="warning">
      <strong>{title}</strong>
      {notes.map((note) => (
        <p key={note.text} className="restore-note">
          {say(note)}
        </p>
      ))}
    </Note>
  );
}

/** `source` is a file to send, or the name of a backup that the station keeps. */
export function RestoreDialog({
  source,
  onClose,
}: {
  source: File | string;
  onClose(): void;
}): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const work = useLongWork();
  const isKept = typeof source === 'string';
  const uploaded = useUpload(isKept ? null : source);
  const [passphrase, setPassphrase] = useState('');
  const [seen, setSeen] = useState<{ preview: RestorePreview; passphrase: string } | null>(null);
  const preview = seen?.preview;
  const inputOf = async (
    step: Step,
  ): Promise<{ name?: string; upload?: string; passphrase?: string }> => ({
    ...(isKept ? { name: source } : { upload: await uploaded(step) }),
    passphrase: passphrase || undefined,
  });

  const look = (): void =>
    work.start(async (step) => {
      setSeen({ preview: await callStation('backups.preview', await inputOf(step)), passphrase });
    });
  useEffect(look, []);
  const restore = (): void =>
    work.start(async (step) => {
      const input = { ...(await inputOf(step)), withoutKeys: !passphrase };
      await followJob(step(t('backups.restoring')), (job) =>
        callStation('backups.restore', { ...input, job }),
      );
      useRestored.setState({ restored: preview });
      onClose();
    });

  // What will be missing depends on the keys, so a passphrase is tried before anything is replaced.
  const actions =
    seen && seen.passphrase !== passphrase ? (
      <Button look="primary" isPending={work.busy} onPress={look}>
        {t('backups.checkAgain')}
      </Button>
    ) : (
      <Button
        look="danger"
        disabledBecause={!preview && t(work.failed ? 'backups.unusable' : 'backups.beingChecked')}
        isPending={work.busy}
        onPress={restore}
      >
        {t('backups.restore')}
      </Button>
    );
  return (
    <Dialog
      title={t('backups.restoreTitle', { name: isKept ? source : source.name })}
      firm
      actions={actions}
      onClose={onClose}
    >
      {work.status}
      {preview?.scope === 'station' && (
        <p>
          {t('backups.facts', {
            station: preview.station ?? '',
            version: preview.version ?? '',
            time: format.dateTime(preview.created),
          })}
        </p>
      )}
      {preview && (
        <>
          <p>{t(`backups.replaces.${preview.scope}`)}</p>
          <Notes title={t('backups.accounts')} notes={preview.accounts} />
          <Notes title={t('backups.willLack')} notes={preview.missing} />
          <Notes title={t('backups.extensions')} notes={preview.extensions} />
        </>
      )}
      {preview?.keys === 'left-out' && <Note tone="info">{t('backups.keysLeftOut')}</Note>}
      {preview?.keys === 'sealed' && (
        <>
          <TextBox
            type="password"
            label={t('backups.passphrase')}
            value={passphrase}
            onChange={setPassphrase}
          />
          <div className="caption">{t('backups.withoutKeys')}</div>
          <Keyboard />
        </>
      )}
    </Dialog>
  );
}

/** Says that a restore has worked, and what is left to do. */
export function RestoredDialog(): ReactNode {
  const { t } = useTranslation();
  const { restored } = useRestored();
  if (!restored) return null;
  const close = (): void => useRestored.setState({ restored: null });
  const actions = (
    <Button look="primary" onPress={close}>
      {t('backups.goOn')}
    </Button>
  );
  return (
    <Dialog title={t('backups.restored')} firm actions={actions} onClose={close}>
      <p>{t(`backups.afterwards.${restored.scope}`)}</p>
      <Notes title={t('backups.lacks')} notes={[...restored.missing, ...restored.extensions]} />
    </Dialog>
  );
}
