import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type BackupFacts, Passphrase } from '../../../shared/contract/backups.ts';
import { Button } from '../../components/Button.tsx';
import { Check } from '../../components/Check.tsx';
import { Dialog } from '../../components/Dialog.tsx';
import { download } from '../../components/download.ts';
import { TextBox } from '../../components/Inputs.tsx';
import { Keyboard } from '../../components/Keyboard.tsx';
import { Note } from '../../components/Note.tsx';
import { useLongWork } from '../../components/Progress.tsx';
import { ReadyFile } from '../../components/ReadyFile.tsx';
import { callStation } from '../../connection/calls.ts';
import { fetchDownload, followJob } from '../../connection/transfers.ts';

export function BackUpDialog({ onClose }: { onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const work = useLongWork();
  const [images, setImages] = useState(true);
  const [passphrase, setPassphrase] = useState('');
  const [again, setAgain] = useState('');
  const [made, setMade] = useState<{ file: File; keys: BackupFacts['keys'] } | null>(null);
  const problem = passphrase && !Passphrase.safeParse(passphrase).success;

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
        disabledBecause={
          problem ? t('backups.tooShort') : again !== passphrase && t('backups.differ')
        }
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
            problem={problem ? t('backups.tooShort') : undefined}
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
