import {
  ChevronLeft,
  ChevronRight,
  ImageDown,
  ImageOff,
  Layers2,
  SlidersHorizontal,
  ZoomIn,
} from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { StoredResult } from '../../shared/contract/results.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { download } from '../components/download.ts';
import { Pending, Placeholder } from '../components/Placeholder.tsx';
import { announceFailure } from '../components/Toasts.tsx';
import { callStation, useMay } from '../connection/calls.ts';
import { bytesOf } from '../connection/transfers.ts';
import { useWatch } from '../connection/watch.ts';
import { goToTune } from '../screens/tune/places.ts';
import { Facts } from './Facts.tsx';
import { FalseReject } from './FalseReject.tsx';
import { KnownMarks } from './KnownMarks.tsx';
import { ResultImage } from './ResultImage.tsx';

/** A result, and those that stood beside it when it was opened, newest first. */
export interface Opened {
  id: number;
  among: number[];
  /** Another inspection's result of the same part, once one has been chosen. */
  shown?: number;
}

const NO_SHAPES: StoredResult['shapes'] = [];

export function ResultDialog({
  opened,
  onChange,
}: {
  opened: Opened;
  onChange(opened: Opened | null): void;
}): ReactNode {
  const { t } = useTranslation();
  const { among, shown: id = opened.id } = opened;
  const { value: result, error } = useWatch('results.get', { id });
  const image = useWatch('results.image', result?.hasImage ? { id } : null);
  const png = useMemo(
    () => image.value && new Blob([bytesOf(image.value)], { type: 'image/png' }),
    [image.value],
  );
  const runs = useWatch('station.status', {}).value?.devices.some(
    (device) => device.id === result?.deviceId,
  );
  const mayTune = useMay('inspection.takeSample');
  const [marked, setMarked] = useState(true);
  const [enlarged, setEnlarged] = useState(false);
  const isComing = !result || result.hasImage || result.awaitsImage;
  const lack = !png && t(isComing ? 'app.loading' : 'results.noImage');

  const stepper = (by: 1 | -1): ReactNode => {
    const next = among[among.indexOf(opened.id) + by];
    return (
      <IconButton
        look="plain"
        icon={by > 0 ? ChevronRight : ChevronLeft}
        label={t(by > 0 ? 'audit.older' : 'audit.newer')}
        disabledBecause={next === undefined && t(by > 0 ? 'results.noOlder' : 'results.noNewer')}
        onPress={() => next && onChange({ id: next, among })}
      />
    );
  };
  const tune = async ({
    recipeId,
    deviceId,
  }: {
    recipeId: string;
    deviceId: string;
  }): Promise<void> => {
    await callStation('inspection.takeSample', { deviceId, image: `result:${id}` });
    goToTune(runs ? { deviceId } : { recipeId, deviceId });
  };
  const actions = (
    <>
      {stepper(-1)}
      {stepper(1)}
      <span className="spread" />
      <Button
        icon={Layers2}
        disabledBecause={lack}
        aria-pressed={marked}
        onPress={() => setMarked(!marked)}
      >
        {t('results.overlay')}
      </Button>
      <Button
        icon={ZoomIn}
        disabledBecause={lack}
        aria-pressed={enlarged}
        onPress={() => setEnlarged(!enlarged)}
      >
        {t('results.fullSize')}
      </Button>
      <Button
        icon={ImageDown}
        disabledBecause={lack}
        onPress={() => png && download(`result-${id}.png`, png)}
      >
        {t('results.saveImage')}
      </Button>
      {mayTune && (
        <Button
          icon={SlidersHorizontal}
          disabledBecause={lack}
          onPress={() => result && tune(result).catch(announceFailure)}
        >
          {t('results.tune')}
        </Button>
      )}
    </>
  );
  return (
    <Dialog
      title={t('results.one', { id })}
      size="full"
      actions={actions}
      onClose={() => onChange(null)}
    >
      {result ? (
        <div className="result">
          {isComing ? (
            <ResultImage
              png={png}
              error={image.error}
              shapes={marked ? result.shapes : NO_SHAPES}
              enlarged={enlarged}
            />
          ) : (
            <Placeholder
              icon={ImageOff}
              title={t('results.noImage')}
              hint={t('results.noImageHint')}
            />
          )}
          <div className="result-side">
            <Facts result={result} onShow={(shown) => onChange({ ...opened, shown })} />
            {mayTune && !result.pass && <FalseReject key={result.id} result={result} />}
            {mayTune && <KnownMarks result={result} />}
          </div>
        </div>
      ) : (
        <Pending error={error} />
      )}
    </Dialog>
  );
}
