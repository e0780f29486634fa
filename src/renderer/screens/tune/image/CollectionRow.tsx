import { ImagePlus, Play, Square, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Collection } from '../../../../shared/contract/recording.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Confirm } from '../../../components/Dialog.tsx';
import { chooseFiles, useFileDrop } from '../../../components/files.ts';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation, useMay } from '../../../connection/calls.ts';
import { goTo } from '../../../frame/navigation.ts';
import { useFormat } from '../../../language/format.ts';
import { say } from '../../../language/say.ts';
import type { Tuning } from '../tuning.ts';

export function chooseImages(onFiles: (files: File[]) => void): void {
  chooseFiles('.png,.jpg,.jpeg,.tif,.tiff,.webp,.bmp', true, onFiles);
}

/** In this device if it is a file camera, else in a new one of the draft. */
async function play(collection: string, { device, recipe }: Tuning): Promise<void> {
  if (device.type === 'file-camera') {
    const changes = [{ path: ['collection'], value: collection }];
    await callStation('draft.editDevice', { deviceId: device.id, changes });
  } else {
    const added = { id: recipe.id, type: 'file-camera', name: collection, params: { collection } };
    goTo('tune', (await callStation('draft.addDevice', added)).deviceId);
  }
}

interface Props {
  collection: Collection;
  tuning: Tuning;
  onAdd: ((files: File[]) => void) | null;
  onPlay(): void;
}

export function CollectionRow({ collection, tuning, onAdd, onPlay }: Props): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const may = useMay('collections.delete');
  const [deleting, setDeleting] = useState(false);
  const { name, images, bytes, recording } = collection;
  const underWay =
    recording && (recording.state === 'failed' ? recording.permanent : recording.state !== 'done');
  return (
    <li className="row" {...useFileDrop(onAdd)}>
      <div className="spread">
        <strong>{name}</strong>{' '}
        <span className="soft">
          {t('recording.contents', { count: images, size: format.bytes(bytes) })}
        </span>
        {recording && (
          <p className={recording.state === 'failed' ? 'problem' : 'caption'}>
            {t(`recording.states.${recording.state}`, {
              ...recording,
              reason: say(recording.reasonPhrase ?? recording.reason) ?? '',
            })}
          </p>
        )}
      </div>
      {underWay && (
        <Button
          icon={Square}
          aria-label={t('recording.stopNamed', { name })}
          isDisabled={!may}
          onPress={() => callStation('collections.stop', { name }).catch(announceFailure)}
        >
          {t('recording.stop')}
        </Button>
      )}
      <IconButton
        icon={Play}
        label={t('recording.play', { name })}
        isDisabled={!may || images === 0}
        onPress={() => play(name, tuning).then(onPlay, announceFailure)}
      />
      <IconButton
        icon={ImagePlus}
        label={t('recording.addTo', { name })}
        isDisabled={!onAdd}
        onPress={() => onAdd && chooseImages(onAdd)}
      />
      <IconButton
        icon={Trash2}
        label={t('recording.deleteNamed', { name })}
        isDisabled={!may}
        onPress={() => setDeleting(true)}
      />
      {deleting && (
        <Confirm
          title={t('recording.deleteTitle', { name })}
          verb={t('recording.delete')}
          allowed={may}
          onConfirm={() => callStation('collections.delete', { name })}
          onClose={() => setDeleting(false)}
        >
          {t('recording.deleteHint')}
        </Confirm>
      )}
    </li>
  );
}
