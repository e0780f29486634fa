import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { ArchiveFormat } from '../../../../shared/contract/exchange.ts';
import { joined, type Phrase } from '../../../../shared/phrase.ts';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { download } from '../../../components/download.ts';
import { Note } from '../../../components/Note.tsx';
import { useLongWork } from '../../../components/Progress.tsx';
import { ReadyFile } from '../../../components/ReadyFile.tsx';
import { Segments } from '../../../components/Segments.tsx';
import { callStation } from '../../../connection/calls.ts';
import { fetchDownload, followJob } from '../../../connection/transfers.ts';
import { say } from '../../../language/say.ts';

export function ExportDialog({ ids, onClose }: { ids: string[]; onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const [format, setFormat] = useState<ArchiveFormat>('slrecipe');
  const [made, setMade] = useState<{ file: File; notices: Phrase[] } | null>(null);
  const work = useLongWork();

  const pack = (): void =>
    work.start(async (step) => {
      const { download: offered, noticePhrases: notices } = await followJob(
        step(t('exchange.packing')),
        (job) => callStation('recipes.export', { ids, format, job }),
      );
      const file = new File(
        [await fetchDownload(offered, step(t('exchange.fetching', offered)))],
        offered.name,
      );
      setMade({ file, notices });
      // Notices are read before anything is saved.
      if (notices.length === 0) download(file.name, file);
    });
  const actions = (
    <>
      {!work.busy && !made && <Button onPress={onClose}>{t('app.cancel')}</Button>}
      <Button
        look="primary"
        isPending={work.busy}
        onPress={made ? () => download(made.file.name, made.file) : pack}
      >
        {t(made ? 'exchange.save' : 'exchange.export')}
      </Button>
    </>
  );
  const choose = (chosen: ArchiveFormat): void => {
    setFormat(chosen);
    setMade(null);
  };
  return (
    <Dialog
      title={t('exchange.exportTitle', { count: ids.length })}
      actions={actions}
      onClose={onClose}
    >
      <Segments
        label={t('exchange.format')}
        value={format}
        disabled={work.busy}
        options={ArchiveFormat.options.map((name) => [name, t(`exchange.formats.${name}`)])}
        onChange={choose}
      />
      <div className="soft">{t(`exchange.formatHints.${format}`)}</div>
      {work.status}
      {made && <ReadyFile file={made.file} />}
      {made && made.notices.length > 0 && (
        <Note tone="warning">{say(joined(made.notices, 'lines'))}</Note>
      )}
    </Dialog>
  );
}
