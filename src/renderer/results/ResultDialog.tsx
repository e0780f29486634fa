import {
  ChevronLeft,
  ChevronRight,
  CircleX,
  ImageDown,
  ImageOff,
  Layers2,
  SlidersHorizontal,
  ZoomIn,
} from 'lucide-react';
import { Fragment, type ReactNode, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ToolOutcome } from '../../shared/contract/inspection.ts';
import type { StoredResult } from '../../shared/contract/results.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { download } from '../components/download.ts';
import { Pending, Placeholder } from '../components/Placeholder.tsx';
import { announceFailure } from '../components/Toasts.tsx';
import { callStation, useMay } from '../connection/calls.ts';
import { bytesOf } from '../connection/transfers.ts';
import { useWatch } from '../connection/watch.ts';
import { goTo } from '../frame/navigation.ts';
import { useFormat } from '../language/format.ts';
import { say } from '../language/say.ts';
import { ResultImage } from './ResultImage.tsx';
import { useReadings } from './readings.ts';
import { Verdict } from './Verdict.tsx';

/** A result, and those that stood beside it when it was opened, newest first. */
export interface Opened {
  id: number;
  among: number[];
}

const NO_SHAPES: StoredResult['shapes'] = [];

export function ResultDialog({
  opened: { id, among },
  onChange,
}: {
  opened: Opened;
  onChange(opened: Opened | null): void;
}): ReactNode {
  const { t } = useTranslation();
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

  const stepper = (by: 1 | -1): ReactNode => {
    const next = among[among.indexOf(id) + by];
    return (
      <IconButton
        look="plain"
        icon={by > 0 ? ChevronRight : ChevronLeft}
        label={t(by > 0 ? 'audit.older' : 'audit.newer')}
        isDisabled={next === undefined}
        onPress={() => next && onChange({ id: next, among })}
      />
    );
  };
  const tune = async (deviceId: string): Promise<void> => {
    await callStation('inspection.takeSample', { deviceId, image: `result:${id}` });
    goTo('tune', deviceId);
  };
  const actions = (
    <>
      {stepper(-1)}
      {stepper(1)}
      <span className="spread" />
      <Button
        icon={Layers2}
        isDisabled={!png}
        aria-pressed={marked}
        onPress={() => setMarked(!marked)}
      >
        {t('results.overlay')}
      </Button>
      <Button
        icon={ZoomIn}
        isDisabled={!png}
        aria-pressed={enlarged}
        onPress={() => setEnlarged(!enlarged)}
      >
        {t('results.fullSize')}
      </Button>
      <Button
        icon={ImageDown}
        isDisabled={!png}
        onPress={() => png && download(`result-${id}.png`, png)}
      >
        {t('results.saveImage')}
      </Button>
      {mayTune && (
        <Button
          icon={SlidersHorizontal}
          isDisabled={!png || !runs}
          onPress={() => result && tune(result.deviceId).catch(announceFailure)}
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
          {result.hasImage ? (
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
          <Facts result={result} />
        </div>
      ) : (
        <Pending error={error} />
      )}
    </Dialog>
  );
}

function Facts({ result }: { result: StoredResult }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const facts = {
    time: format.dateTime(result.time),
    recipe: t(result.draft ? 'results.draftOf' : 'results.revisionOf', {
      id: result.recipeId,
      revision: result.revision,
    }),
    inspection: result.inspection,
    cycle: format.quantity(Math.round(result.cycleMs), 'ms'),
    code: result.code,
    partId: result.partId,
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard needs a way to scroll
    <div className="scrolling result-facts" tabIndex={0}>
      <Verdict pass={result.pass} reason={result.reason} />
      <dl className="figures">
        {(Object.keys(facts) as (keyof typeof facts)[])
          .filter((key) => facts[key] !== null)
          .map((key) => (
            <Fragment key={key}>
              <dt>{t(`results.${key}`)}</dt>
              <dd>{facts[key]}</dd>
            </Fragment>
          ))}
      </dl>
      {[...result.tools]
        .sort((a, b) => Number(a.pass) - Number(b.pass))
        .map((tool) => (
          <ToolFacts key={tool.id} tool={tool} />
        ))}
    </div>
  );
}

function ToolFacts({ tool }: { tool: ToolOutcome }): ReactNode {
  const { t } = useTranslation();
  const readings = useReadings();
  return (
    <table className="readings">
      <caption className="overline">{tool.name}</caption>
      <tbody>
        {tool.measurements.map((measurement) => (
          <tr key={measurement.name} data-pass={measurement.pass}>
            <th scope="row">
              {say(measurement.title)}{' '}
              {!measurement.pass && <CircleX role="img" aria-label={t('results.fail')} />}
            </th>
            <td>{readings.value(measurement)}</td>
            <td className="caption">{readings.limits(measurement)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
