import { ImagePlus, Play, Square, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Collection } from '../../../../shared/contract/recording.ts';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Confirm } from '../../../components/Dialog.tsx';
import type { Reason } from '../../../components/DisabledButton.tsx';
import { chooseFiles, useFileDrop } from '../../../components/files.ts';
import { Note } from '../../../components/Note.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { useFormat } from '../../../language/format.ts';
import { say } from '../../../language/say.ts';
import type { Tuning } from '../tuning.ts';
import { PlayDialog, play } from './PlayDialog.tsx';
import { isFileCamera } from './replay.ts';

export function chooseImages(onFiles: (files: File[]) => void): void {
  chooseFiles('.png,.jpg,.jpeg,.jpe,.jfif,.tif,.tiff,.webp,.bmp,.pgm,.ppm,.pnm', true, onFiles);
}

interface Props {
  collection: Collection;
  tuning: Tuning;
  /** Why no images can be added now. */
  addRefusal: Reason;
  onAdd(files: File[]): void;
  onPlay(): void;
}

export function CollectionRow({ collection, tuning, addRefusal, onAdd, onPlay }: Props): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const refusal = useRefusal('collections.delete');
  const [asking, setAsking] = useState<'play' | 'delete' | null>(null);
  const { name, images, bytes, recording } = collection;
  const underWay =
    recording && (recording.state === 'failed' ? recording.permanent : recording.state !== 'done');
  return (
    <li className="row" {...useFileDrop(addRefusal ? null : onAdd)}>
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
          disabledBecause={refusal}
          onPress={() => callStation('collections.stop', { name }).catch(announceFailure)}
        >
          {t('recording.stop')}
        </Button>
      )}
      <IconButton
        icon={Play}
        label={t('recording.play', { name })}
        disabledBecause={refusal ?? (images === 0 && t('recording.noImages'))}
        onPress={() =>
          isFileCamera(tuning.device)
            ? play(name, tuning).then(onPlay, announceFailure)
            : setAsking('play')
        }
      />
      <IconButton
        icon={ImagePlus}
        label={t('recording.addTo', { name })}
        disabledBecause={addRefusal}
        onPress={() => chooseImages(onAdd)}
      />
      <IconButton
        icon={Trash2}
        label={t('recording.deleteNamed', { name })}
        disabledBecause={refusal}
        onPress={() => setAsking('delete')}
      />
      {asking === 'play' && (
        <PlayDialog
          collection={name}
          tuning={tuning}
          onPlay={onPlay}
          onClose={() => setAsking(null)}
        />
      )}
      {asking === 'delete' && <DeleteDialog name={name} onClose={() => setAsking(null)} />}
    </li>
  );
}

function DeleteDialog({ name, onClose }: { name: string; onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('collections.delete');
  const { value: players, error } = useWatch('collections.players', { name });
  // It asks only once it can say what depends on the collection.
  if (!players && !error) return null;
  const titles = players?.map(({ title }) => title).join(', ');
  return (
    <Confirm
      title={t('recording.deleteTitle', { name })}
      verb={t('recording.delete')}
      disabledBecause={refusal}
      onConfirm={() => callStation('collections.delete', { name })}
      onClose={onClose}
    >
      <div className="collection-loss">
        <p>{t('recording.deleteHint')}</p>
        {titles && (
          <Note tone="warning">{t('recording.playedBy', { count: players?.length, titles })}</Note>
        )}
        {error && <Note tone="error">{error.message}</Note>}
      </div>
    </Confirm>
  );
}
