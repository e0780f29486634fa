import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type BackupFacts, Passphrase } from '../../../shared/contract/backups.ts';
import { Button } from '../../components/Button.tsx';
import { Check } from '../../components/Check.tsx';
import { Dialog } from '../../components/Dialog.tsx';
import { download } from '../../components/download.ts';
import { TextBox } from '../../components/Inputs.tsx';
import { Keyboard } from '../../components/Keyboard.tsx';
import { Note } from '../../components/Note.tsx';
import { type Step, useLongWork } from '../../components/Progress.tsx';
import { ReadyFile } from '../../components/ReadyFile.tsx';
import { announce } from '../../components/Toasts.tsx';
import { useUpload } from '../../components/upload.ts';
import { callStation } from '../../connection/calls.ts';
import { fetchDownload, followJob } from '../../connection/transfers.ts';
import { useFormat } from '../../language/format.ts';

export function BackUpDialog({ onClose }: { onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const work = useLongWork();
  const [images, setImages] = useState(true);
  const [passphrase, setPassphrase] = useState('');
  const [again, setAgain] = useState('');
  const [made, setMade] = useState<{ file: File; keys: BackupFacts['keys'] } | null>(null);
  const problem = passphrase && Passphrase.safeParse(passphrase).error?.issues[0]?.message;

  const create = (): void =>
    work.start(async (step) => {
      const input = { images, passphrase: passphrase || undefined };
      const { download: offered, keys } = await followJob(step(t('exchange.packing')), (job) =>
        callStation('backups.create', { ...input, job }),
      );
      const file = new File(
        [await fetchDownload(offered, step(t('exchange.fetching', offered)))],
        offered.name,
      );
      setMade({ file, keys });
      download(file.name, file);
    });
  const actions = !made && (
    <>
      {!work.busy && <Button onPress={onClose}>{t('app.cancel')}</Button>}
      <Button
        look="primary"
        isDisabled={!!problem || again !== passphrase}
        isPending={work.busy}
        onPress={create}
      >
        {t('backups.create')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('backups.createTitle')} firm actions={actions} onClose={onClose}>
      {work.status}
      {made ? (
        <ReadyFile file={made.file} />
      ) : (
        <>
          <p>{t('backups.createHint')}</p>
          <Check isSelected={images} onChange={setImages}>
            {t('backups.images')}
          </Check>
          <TextBox
            type="password"
            label={t('backups.passphrase')}
            value={passphrase}
            problem={problem}
            onChange={setPassphrase}
          />
          <TextBox
            type="password"
            label={t('backups.passphraseAgain')}
            value={again}
            problem={again && again !== passphrase ? t('backups.differ') : undefined}
            onChange={setAgain}
          />
          <div className="caption">{t('backups.passphraseHint')}</div>
          <Keyboard />
        </>
      )}
      {made?.keys === 'left-out' && <Note tone="warning">{t('backups.keysLeftOut')}</Note>}
    </Dialog>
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
  const [facts, setFacts] = useState<BackupFacts | null>(null);
  const [passphrase, setPassphrase] = useState('');
  const which = async (step: Step): Promise<{ name: string } | { upload: string }> =>
    isKept ? { name: source } : { upload: await uploaded(step) };
  useEffect(
    () =>
      work.start(async (step) => setFacts(await callStation('backups.inspect', await which(step)))),
    [],
  );

  const restore = (): void =>
    work.start(async (step) => {
      const input = {
        ...(await which(step)),
        passphrase: passphrase || undefined,
        withoutKeys: !passphrase,
      };
      await followJob(step(t('backups.restoring')), (job) =>
        callStation('backups.restore', { ...input, job }),
      );
      announce(t('backups.restored'));
      onClose();
    });
  const actions = (
    <Button look="danger" isDisabled={!facts} isPending={work.busy} onPress={restore}>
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
      {facts?.scope === 'station' && (
        <p>
          {t('backups.facts', {
            station: facts.station ?? '',
            version: facts.version ?? '',
            time: format.dateTime(facts.created),
          })}
        </p>
      )}
      {facts && <Note tone="warning">{t(`backups.replaces.${facts.scope}`)}</Note>}
      {facts?.keys === 'left-out' && <Note tone="info">{t('backups.keysLeftOut')}</Note>}
      {facts?.keys === 'sealed' && (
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
