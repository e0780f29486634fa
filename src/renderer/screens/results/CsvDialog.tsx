import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ResultFilter } from '../../../shared/contract/results.ts';
import { decimalMarkOf } from '../../../shared/numbers.ts';
import { Button } from '../../components/Button.tsx';
import { Dialog } from '../../components/Dialog.tsx';
import { download } from '../../components/download.ts';
import { useLongWork } from '../../components/Progress.tsx';
import { Segments } from '../../components/Segments.tsx';
import { callStation } from '../../connection/calls.ts';
import { fetchDownload, followJob } from '../../connection/transfers.ts';

export function CsvDialog({
  filter,
  onClose,
}: {
  filter: ResultFilter;
  onClose(): void;
}): ReactNode {
  const { t } = useTranslation();
  const [mark, setMark] = useState(decimalMarkOf(navigator.language));
  const work = useLongWork();
  const save = (): void =>
    work.start(async (step) => {
      const offered = await followJob(step(t('results.exporting')), (job) =>
        callStation('results.export', { ...filter, decimalComma: mark === ',', job }),
      );
      download(offered.name, await fetchDownload(offered, step(t('exchange.fetching', offered))));
      onClose();
    });
  const actions = (
    <>
      {!work.busy && <Button onPress={onClose}>{t('app.cancel')}</Button>}
      <Button look="primary" isPending={work.busy} onPress={save}>
        {t('results.export')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('results.export')} firm={work.busy} actions={actions} onClose={onClose}>
      <p>{t('results.exportHint')}</p>
      <Segments
        label={t('pad.decimal')}
        value={mark}
        options={[
          ['.', t('results.decimalPoint')],
          [',', t('results.decimalComma')],
        ]}
        onChange={setMark}
      />
      {work.status}
    </Dialog>
  );
}
