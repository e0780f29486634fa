import { Archive, Download, LifeBuoy, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../components/Button.tsx';
import { download } from '../../components/download.ts';
import { chooseFiles, useFileDrop } from '../../components/files.ts';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { useLongWork } from '../../components/Progress.tsx';
import { Table } from '../../components/Table.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { fetchDownload } from '../../connection/transfers.ts';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import { BackUpDialog } from './BackUpDialog.tsx';
import { RestoreDialog } from './RestoreDialog.tsx';

export function BackupsTab(): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const refusal = useRefusal('backups.restore');
  const { value: kept, error } = useWatch('backups.list', {});
  const [creating, setCreating] = useState(false);
  const [source, setSource] = useState<File | string | null>(null);
  const work = useLongWork();

  const restoreFile = ([file]: File[]): void => setSource(file ?? null);
  const bundle = (): void =>
    work.start(async (step) => {
      const offered = await callStation('support.bundle', {});
      download(offered.name, await fetchDownload(offered, step(t('exchange.fetching', offered))));
    });
  const columns = [
    ...(['made', 'scope', 'reason'] as const).map((name) => ({ title: t(`backups.${name}`) })),
    { title: t('backups.size'), snug: true },
    { title: t('service.action'), hidden: true },
  ];
  return (
    <>
      {work.status}
      <section className="panel sheet" {...useFileDrop(!refusal && !source ? restoreFile : null)}>
        <header className="sheet-heading">
          <h2 className="spread">{t('backups.title')}</h2>
          <Button icon={LifeBuoy} disabledBecause={refusal} isPending={work.busy} onPress={bundle}>
            {t('backups.support')}
          </Button>
          <Button
            icon={Upload}
            disabledBecause={refusal}
            onPress={() => chooseFiles('.slbackup,.zip,.db', false, restoreFile)}
          >
            {t('backups.restoreFile')}
          </Button>
          <Button
            look="primary"
            icon={Download}
            disabledBecause={refusal}
            onPress={() => setCreating(true)}
          >
            {t('backups.create')}
          </Button>
        </header>
        {!kept && <Pending error={error} />}
        {kept?.length === 0 && <Placeholder icon={Archive} title={t('backups.none')} />}
        {kept && kept.length > 0 && (
          <Table label={t('backups.title')} columns={columns}>
            {kept.map(({ name, created, scope, reason, size }) => (
              <tr key={name}>
                <th scope="row">{format.dateTime(created)}</th>
                <td>{t(`backups.scopes.${scope}`)}</td>
                <td>{t(`backups.reasons.${reason}`)}</td>
                <td className="snug figure">{format.bytes(size)}</td>
                <td className="snug">
                  <Button
                    aria-label={t('backups.restoreNamed', { time: format.dateTime(created) })}
                    disabledBecause={refusal}
                    onPress={() => setSource(name)}
                  >
                    {t('backups.restore')}
                  </Button>
                </td>
              </tr>
            ))}
          </Table>
        )}
      </section>
      {creating && <BackUpDialog onClose={() => setCreating(false)} />}
      {source && <RestoreDialog source={source} onClose={() => setSource(null)} />}
    </>
  );
}
