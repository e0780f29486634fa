import { Camera, FolderOpen, ImageIcon, Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { GoodParts, TeachingReport } from '../../../../../shared/contract/examples.ts';
import { Button } from '../../../../components/Button.tsx';
import { Dialog } from '../../../../components/Dialog.tsx';
import type { Reason } from '../../../../components/DisabledButton.tsx';
import { useFileDrop } from '../../../../components/files.ts';
import { Select } from '../../../../components/Inputs.tsx';
import { Note } from '../../../../components/Note.tsx';
import { useWatch } from '../../../../connection/watch.ts';
import { say } from '../../../../language/say.ts';
import { chooseImages } from '../../image/CollectionRow.tsx';
import type { ToolProps } from '../setup.ts';
import { StoredImages } from './StoredImages.tsx';
import { useTeaching } from './teaching.ts';

const COUNTS = [5, 10, 20, 30, 50];
const USUAL_COUNT = 20;

/** Offers each place that good parts can come from. Files may be dropped on it. */
export function TeachDialog({ onClose, ...props }: ToolProps & { onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const { tuning, sample } = props.setup;
  const { teach, teachFiles, work, report } = useTeaching(props, onClose);
  const whyNot = props.setup.whyNot ?? (work.busy && t('examples.teaching'));
  return (
    <Dialog title={t('examples.teach')} size="full" firm={work.busy} onClose={onClose}>
      <div className="teach-sources" {...useFileDrop(whyNot ? null : teachFiles)}>
        <div className="image-origins">
          <FromLine runs={tuning.runs} whyNot={whyNot} onTeach={teach} />
          <Button
            icon={FolderOpen}
            disabledBecause={whyNot}
            onPress={() => chooseImages(teachFiles)}
          >
            {t('prepare.openFiles')}
          </Button>
          <Button
            icon={ImageIcon}
            disabledBecause={whyNot || (!sample && t('setup.needsImage'))}
            onPress={() => teach({ kind: 'held' })}
          >
            {t('examples.held')}
          </Button>
        </div>
        {work.status}
        {report && <Report report={report} />}
        <StoredImages deviceId={tuning.device.id} whyNot={whyNot} onTeach={teach} />
      </div>
    </Dialog>
  );
}

interface LineProps {
  /** Whether the inspection gets parts. If not, the cameras of the running recipe are offered. */
  runs: boolean;
  whyNot: Reason;
  onTeach(from: GoodParts): void;
}

function FromLine({ runs, whyNot, onTeach }: LineProps): ReactNode {
  const { t } = useTranslation();
  const devices = useWatch('station.status', {}).value?.devices ?? [];
  const cameras = devices.filter(({ kind }) => kind === 'camera');
  const [count, setCount] = useState(USUAL_COUNT);
  if (cameras.length === 0) return null;
  return (
    <>
      <Select
        label={t('examples.howMany')}
        value={String(count)}
        options={COUNTS.map((count) => [String(count), t('examples.count', { count })] as const)}
        onChange={(chosen) => setCount(Number(chosen))}
      />
      {runs ? (
        <Button
          icon={Play}
          disabledBecause={whyNot}
          onPress={() => onTeach({ kind: 'parts', count })}
        >
          {t('examples.nextParts')}
        </Button>
      ) : (
        cameras.map(({ id, name }) => (
          <Button
            key={id}
            icon={Camera}
            disabledBecause={whyNot}
            onPress={() => onTeach({ kind: 'camera', camera: id, count })}
          >
            {t('examples.fromCamera', { name })}
          </Button>
        ))
      )}
    </>
  );
}

function Report({ report: { taught, skipped, left } }: { report: TeachingReport }): ReactNode {
  const { t } = useTranslation();
  return (
    <Note tone={skipped.length > 0 ? 'warning' : 'info'}>
      {taught.length > 0
        ? t('examples.taught', { count: taught.length })
        : t('examples.noneTaught')}{' '}
      {left > 0 && t('examples.left', { count: left })}{' '}
      {skipped.length > 0 && t('examples.skipped', { count: skipped.length })}
      {skipped.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a long list scrolls, also by the keyboard
        <ul className="skipped-images" tabIndex={0}>
          {skipped.map(({ name, reason }, at) => (
            <li key={at}>
              <strong>{name}</strong>: {say(reason)}
            </li>
          ))}
        </ul>
      )}
    </Note>
  );
}
