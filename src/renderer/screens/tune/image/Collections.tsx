import { Disc, ImagePlus, Images, Repeat } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { CollectionName } from '../../../../shared/contract/recording.ts';
import { useAction } from '../../../components/action.ts';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { useFileDrop } from '../../../components/files.ts';
import { TextBox } from '../../../components/Inputs.tsx';
import { Keyboard } from '../../../components/Keyboard.tsx';
import { Note } from '../../../components/Note.tsx';
import { Placeholder } from '../../../components/Placeholder.tsx';
import { useLongWork } from '../../../components/Progress.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { NumberBox, type TypedNumber } from '../../../form/NumberBox.tsx';
import { problemWith, say } from '../../../language/say.ts';
import { addImages } from './add-images.ts';
import type { ToolProps } from './bench.tsx';
import { CollectionRow, chooseImages } from './CollectionRow.tsx';

const LIMITS_MB = { min: 0.01, max: 10_000_000 };

/** Records the camera, and keeps the station's collections. */
export function Collections({ tuning, onClose }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('collections.record');
  const collections = useWatch('collections.list', {}).value;
  const [typed, setTyped] = useState(CollectionName.safeParse(tuning.device.name).data ?? '');
  const [limit, setLimit] = useState<TypedNumber>({ value: 100 });
  const [permanent, setPermanent] = useState(false);
  const name = CollectionName.safeParse(typed).data;
  const nameProblem = problemWith(CollectionName, typed);
  const record = useAction(() =>
    callStation('collections.record', {
      name: name ?? '',
      deviceId: tuning.device.id,
      limitMb: limit.value ?? undefined,
      permanent,
    }),
  );

  const adding = useLongWork();
  const add = (to: string, files: File[]): void =>
    adding.start((step) => addImages(to, files, step));
  const addRefusal = refusal ?? (adding.busy && t('tune.filesUnderWay'));
  const mayAdd = !addRefusal && name !== undefined;
  const drop = useFileDrop(mayAdd ? (files) => add(name, files) : null);

  return (
    <Dialog title={t('recording.title')} size="wide" onClose={onClose}>
      <div className="recording-plan">
        <TextBox
          label={t('recording.collection')}
          value={typed}
          problem={nameProblem}
          onChange={setTyped}
        />
        <NumberBox
          label={t('recording.limit')}
          unit="MB"
          range={LIMITS_MB}
          typed={limit}
          onChange={setLimit}
        />
      </div>
      <div className="row">
        <Button
          look="primary"
          icon={Disc}
          disabledBecause={refusal ?? say(nameProblem) ?? limit.problem}
          isPending={record.busy}
          onPress={record.run}
        >
          {t('recording.start')}
        </Button>
        <Button icon={Repeat} aria-pressed={permanent} onPress={() => setPermanent(!permanent)}>
          {t('recording.permanent')}
        </Button>
        <p className="caption spread">{permanent && t('recording.permanentHint')}</p>
        <Button
          icon={ImagePlus}
          disabledBecause={addRefusal || say(nameProblem)}
          onPress={() => chooseImages((files) => add(name ?? '', files))}
        >
          {t('recording.add')}
        </Button>
      </div>
      <Keyboard start="closed" />
      {record.error && <Note tone="error">{record.error.message}</Note>}
      {adding.status}
      <section className="collections" aria-label={t('recording.collections')} {...drop}>
        {collections?.length === 0 && <Placeholder icon={Images} title={t('recording.none')} />}
        <ul>
          {collections?.map((collection) => (
            <CollectionRow
              key={collection.name}
              collection={collection}
              tuning={tuning}
              addRefusal={addRefusal}
              onAdd={(files) => add(collection.name, files)}
              onPlay={onClose}
            />
          ))}
        </ul>
        {mayAdd && <p className="caption">{t('recording.dropHint', { name })}</p>}
      </section>
    </Dialog>
  );
}
