import { Camera, ChevronLeft, ChevronRight, FolderOpen, ImageOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { InputOf } from '../../../../shared/contract/index.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { useFileDrop } from '../../../components/files.ts';
import { Pending, Placeholder } from '../../../components/Placeholder.tsx';
import { Thumbnail } from '../../../components/Thumbnail.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { chooseImages } from '../image/CollectionRow.tsx';
import { ImageSources } from './ImageSources.tsx';

const IMAGES_A_PAGE = 12;

interface Props {
  deviceId: string;
  source: string;
  onSource(source: string): void;
  onFiles(files: File[]): void;
  onClose(): void;
}

/** Offers the images that an inspection can be set up on: stored ones, files, and the running cameras' latest. */
export function ImageChooser({ deviceId, source, onSource, onFiles, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const devices = useWatch('station.status', {}).value?.devices ?? [];
  const [skip, setSkip] = useState(0);
  const { value: page, error } = useWatch('inspection.images', {
    deviceId,
    source,
    skip,
    limit: IMAGES_A_PAGE,
  });
  const hold = (from: Omit<InputOf<'inspection.takeSample'>, 'deviceId'>): Promise<void> =>
    callStation('inspection.takeSample', { deviceId, ...from }).then(onClose, announceFailure);
  const changeSource = (next: string): void => {
    setSkip(0);
    onSource(next);
  };

  const actions = (
    <>
      <IconButton
        look="plain"
        icon={ChevronLeft}
        label={t('audit.newer')}
        disabledBecause={skip === 0 && t('prepare.noNewer')}
        onPress={() => setSkip(skip - IMAGES_A_PAGE)}
      />
      <IconButton
        look="plain"
        icon={ChevronRight}
        label={t('audit.older')}
        disabledBecause={!page?.hasMore && t('prepare.noOlder')}
        onPress={() => setSkip(skip + IMAGES_A_PAGE)}
      />
    </>
  );
  return (
    <Dialog title={t('prepare.chooseImage')} size="full" actions={actions} onClose={onClose}>
      <div className="image-origins">
        <ImageSources value={source} onChange={changeSource} />
        <Button icon={FolderOpen} onPress={() => chooseImages(onFiles)}>
          {t('prepare.openFiles')}
        </Button>
        {devices
          .filter(({ kind }) => kind === 'camera')
          .map(({ id, name }) => (
            <Button key={id} icon={Camera} onPress={() => hold({ camera: id })}>
              {t('prepare.latestOf', { name })}
            </Button>
          ))}
      </div>
      <div className="image-choices" {...useFileDrop(onFiles)}>
        {!page && <Pending error={error} />}
        {page?.images.length === 0 && (
          <Placeholder icon={ImageOff} title={t('trial.none')} hint={t('prepare.noneHint')} />
        )}
        {page?.images.map(({ image, name, known, thumbnail }) => (
          <AriaButton key={image} className="image-choice" onPress={() => hold({ image })}>
            <Thumbnail jpeg={thumbnail} />
            <span className="clipped">{name}</span>
            {known && <span className="badge">{t(`setup.marks.${known}`)}</span>}
          </AriaButton>
        ))}
      </div>
    </Dialog>
  );
}
