import { ImageOff } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import {
  isChanged,
  isNotable,
  isWrong,
  type Label,
  type TriedImage,
} from '../../../../shared/contract/inspection.ts';
import { Button } from '../../../components/Button.tsx';
import { Check } from '../../../components/Check.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { Select } from '../../../components/Inputs.tsx';
import { Note } from '../../../components/Note.tsx';
import { Placeholder } from '../../../components/Placeholder.tsx';
import { useLongWork } from '../../../components/Progress.tsx';
import { Table } from '../../../components/Table.tsx';
import { Thumbnail } from '../../../components/Thumbnail.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation } from '../../../connection/calls.ts';
import { followJob } from '../../../connection/transfers.ts';
import { Verdict } from '../../../results/Verdict.tsx';
import { ImageSources } from './ImageSources.tsx';

interface Props {
  deviceId: string;
  onClose(): void;
}

const LABELS = ['none', 'good', 'bad'] as const;
/** A panel PC takes seconds to lay out many more rows at once. */
const ROWS_AT_ONCE = 100;

export function TrialDialog(props: Props): ReactNode {
  const { t } = useTranslation();
  const [source, setSource] = useState('result');
  const [onlyNotable, setOnlyNotable] = useState(false);
  return (
    <Dialog title={t('trial.title')} size="full" onClose={props.onClose}>
      <div className="row">
        <ImageSources value={source} onChange={setSource} />
        <Check isSelected={onlyNotable} onChange={setOnlyNotable}>
          {t('trial.onlyNotable')}
        </Check>
      </div>
      <Trial key={source} {...props} source={source} onlyNotable={onlyNotable} />
    </Dialog>
  );
}

function Trial({
  deviceId,
  source,
  onlyNotable,
  onClose,
}: Props & { source: string; onlyNotable: boolean }): ReactNode {
  const { t } = useTranslation();
  const work = useLongWork();
  const [tried, setTried] = useState<TriedImage[]>();
  const [shown, setShown] = useState(ROWS_AT_ONCE);
  const start = (): void =>
    work.start(async (step) => {
      const images = await followJob(step(t('trial.running')), (job) =>
        callStation('inspection.try', { deviceId, source, job }),
      );
      setTried(images.sort((a, b) => Number(isNotable(b)) - Number(isNotable(a))));
    });
  useEffect(start, []);
  if (!tried)
    return (
      <>
        {work.status}
        {!work.busy && (
          <Placeholder icon={ImageOff} title={t('trial.unfinished')}>
            <Button onPress={start}>{t('trial.again')}</Button>
          </Placeholder>
        )}
      </>
    );
  if (tried.length === 0)
    return <Placeholder icon={ImageOff} title={t('trial.none')} hint={t('trial.noneHint')} />;

  const mark = async (image: string, known: Label | null): Promise<void> => {
    await callStation('inspection.mark', { deviceId, image, label: known });
    // A known image has no other copy, so it is gone with its mark.
    const isGone = known === null && source === 'known';
    setTried((all) =>
      all?.flatMap((other) => (other.image !== image ? other : isGone ? [] : { ...other, known })),
    );
  };
  const open = (image: string): Promise<void> =>
    callStation('inspection.takeSample', { deviceId, image }).then(onClose, announceFailure);
  const wrong = tried.filter(isWrong).length;
  const rows = tried.filter((row) => !onlyNotable || isNotable(row));
  const more = rows.length > shown && (
    <Button onPress={() => setShown(shown + ROWS_AT_ONCE)}>
      {t('trial.more', { shown, total: rows.length })}
    </Button>
  );
  const columns = [
    { title: t('trial.image'), snug: true },
    { title: t('trial.committed') },
    { title: t('trial.draft') },
    { title: t('setup.known'), snug: true },
  ];
  return (
    <>
      <Note tone={wrong > 0 ? 'warning' : 'info'}>
        {t('trial.summary', { changed: tried.filter(isChanged).length, count: tried.length })}{' '}
        {wrong > 0 && t('trial.wrong', { count: wrong })}
      </Note>
      <Table label={t('trial.source')} columns={columns} footer={more}>
        {rows.slice(0, shown).map((row) => (
          <tr key={row.image} className="tried" data-changed={isChanged(row) || undefined}>
            <td className="snug">
              <AriaButton
                className="row"
                aria-label={t('trial.open', row)}
                onPress={() => open(row.image)}
              >
                <Thumbnail jpeg={row.thumbnail} />
                <span className="clipped">{row.name}</span>
              </AriaButton>
            </td>
            <td>{row.committed ? <Verdict {...row.committed} /> : '–'}</td>
            <td>
              <Verdict {...row.draft} />{' '}
              {isChanged(row) && (
                <span className="badge" data-look="draft">
                  {t('tune.changed')}
                </span>
              )}
              {row.known && isWrong(row) && (
                <p className="problem">{t(`trial.isWrong.${row.known}`)}</p>
              )}
            </td>
            <td className="snug">
              <Select
                label={t('trial.knownAs', row)}
                value={row.known ?? 'none'}
                options={LABELS.map((label) => [label, t(`setup.labels.${label}`)] as const)}
                onChange={(label) =>
                  mark(row.image, label === 'none' ? null : label).catch(announceFailure)
                }
              />
            </td>
          </tr>
        ))}
      </Table>
    </>
  );
}
