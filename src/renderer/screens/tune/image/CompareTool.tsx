import { type CSSProperties, type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { Select } from '../../../components/Inputs.tsx';
import { Segments } from '../../../components/Segments.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation } from '../../../connection/calls.ts';
import { bytesOf } from '../../../connection/transfers.ts';
import { useWatch } from '../../../connection/watch.ts';
import { useFormat } from '../../../language/format.ts';
import type { LiveView } from '../../../viewer/live-view.ts';
import type { ToolProps } from './bench.tsx';
import { TakeReference } from './TakeReference.tsx';

/** The address of one of the camera's reference images. */
function useReferenceUrl(deviceId: string, number: number | undefined): string | undefined {
  const [loaded, setLoaded] = useState<{ number: number; url: string }>();
  useEffect(() => {
    if (number === undefined) return;
    let wanted = true;
    const loading = callStation('references.image', { deviceId, number }).then((png) =>
      URL.createObjectURL(new Blob([bytesOf(png)], { type: 'image/png' })),
    );
    loading.then((url) => wanted && setLoaded({ number, url }), announceFailure);
    return () => {
      wanted = false;
      loading.then(URL.revokeObjectURL, () => undefined);
    };
  }, [deviceId, number]);
  return loaded?.number === number ? loaded?.url : undefined;
}

export function CompareTool({ bench, tuning }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const deviceId = tuning.device.id;
  const references = useWatch('references.list', { deviceId }).value;
  /** The number of an earlier reference that is shown in place of the one in use. */
  const [chosen, setChosen] = useState<number>();
  const earlier = references?.slice(1).find(({ number }) => number === chosen);
  const reference = earlier ?? references?.[0];
  const url = useReferenceUrl(deviceId, reference?.number);
  const [way, setWay] = useState<'wipe' | 'sideBySide'>('wipe');
  const [wipe, setWipe] = useState(50);
  const [otherSize, setOtherSize] = useState(false);
  // A stretched image would pass for drift.
  useEffect(() => bench.setLook({}), []);

  if (!references) return <p className="tool-panel">{t('app.loading')}</p>;
  if (!reference) {
    return (
      <div className="tool-panel">
        <div className="row">
          <p className="spread">{t('tools.noReference')}</p>
          <TakeReference tuning={tuning} replaces={false} />
        </div>
      </div>
    );
  }
  const options = references.map(({ number, revision, taken }, at) => {
    const key = at === 0 ? 'tools.referenceOf' : 'tools.earlierReferenceOf';
    return [String(number), t(key, { revision, time: format.dateTime(taken) })] as const;
  });
  const picture = url && <Reference view={bench.view} url={url} onSize={setOtherSize} />;
  const position = { '--position': wipe / 100 } as CSSProperties;
  return (
    <div className="tool-panel">
      {way === 'wipe'
        ? bench.over(
            <div className="wipe" style={position}>
              {picture}
            </div>,
          )
        : bench.beside(
            <div className="viewer reference-pane" data-theme="dark">
              {picture}
            </div>,
          )}
      <div className="side-by-side">
        <Segments
          label={t('tools.compare')}
          value={way}
          options={[
            ['wipe', t('tools.wipe')],
            ['sideBySide', t('tools.sideBySide')],
          ]}
          onChange={setWay}
        />
        <div className="slider" hidden={way !== 'wipe'}>
          <input
            type="range"
            aria-label={t('tools.wipePosition')}
            value={wipe}
            style={position}
            onChange={(event) => setWipe(event.target.valueAsNumber)}
          />
        </div>
      </div>
      <div className="row reference-choice">
        <Select
          label={t('tools.shownReference')}
          value={String(reference.number)}
          options={options}
          onChange={(number) => setChosen(Number(number))}
        />
        <TakeReference
          tuning={tuning}
          replaces
          earlier={earlier?.number}
          onTaken={() => setChosen(undefined)}
        />
      </div>
      {otherSize && <p className="caption">{t('tools.otherSize')}</p>}
    </div>
  );
}

/** At the live image's place and zoom. */
function Reference(props: {
  view: LiveView;
  url: string;
  onSize(other: boolean): void;
}): ReactNode {
  const { t } = useTranslation();
  const layout = useStore(props.view.layout);
  if (!layout) return null;
  const { origin, scale, image } = layout;
  const place = {
    left: origin.x,
    top: origin.y,
    width: image.width * scale,
    height: image.height * scale,
  };
  return (
    <>
      <img
        className="reference"
        src={props.url}
        alt={t('tools.reference')}
        style={{ ...place, imageRendering: scale >= 2 ? 'pixelated' : 'auto' }}
        onLoad={({ currentTarget: { naturalWidth, naturalHeight } }) =>
          props.onSize(naturalWidth !== image.width || naturalHeight !== image.height)
        }
      />
      <span className="viewer-flag reference-flag">{t('tools.reference')}</span>
    </>
  );
}
