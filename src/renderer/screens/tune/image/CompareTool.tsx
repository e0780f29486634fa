import { type CSSProperties, type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { Button } from '../../../components/Button.tsx';
import { Segments } from '../../../components/Segments.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { callStation, useMay } from '../../../connection/calls.ts';
import { bytesOf } from '../../../connection/transfers.ts';
import { useWatch } from '../../../connection/watch.ts';
import { useFormat } from '../../../language/format.ts';
import type { LiveView } from '../../../viewer/live-view.ts';
import type { ToolProps } from './bench.tsx';

/** The address of the reference image, fetched again whenever another has been taken. */
function useReferenceUrl(deviceId: string, taken: string | undefined): string | undefined {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!taken) return;
    const loading = callStation('references.image', { deviceId }).then((png) =>
      URL.createObjectURL(new Blob([bytesOf(png)], { type: 'image/png' })),
    );
    loading.then(setUrl, announceFailure);
    return () => void loading.then(URL.revokeObjectURL, () => undefined);
  }, [deviceId, taken]);
  return url;
}

export function CompareTool({ bench, tuning }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const may = useMay('references.take');
  const deviceId = tuning.device.id;
  const reference = useWatch('references.get', { deviceId }).value;
  const url = useReferenceUrl(deviceId, reference?.taken);
  const [way, setWay] = useState<'wipe' | 'sideBySide'>('wipe');
  const [wipe, setWipe] = useState(50);
  const [otherSize, setOtherSize] = useState(false);
  // A stretched image would pass for drift.
  useEffect(() => bench.setLook({}), []);

  if (!reference) {
    return (
      <div className="tool-panel">
        <div className="row">
          <p className="spread">{t(reference === null ? 'tools.noReference' : 'app.loading')}</p>
          <Button
            isDisabled={!may}
            onPress={() => callStation('references.take', { deviceId }).catch(announceFailure)}
          >
            {t('tools.takeReference')}
          </Button>
        </div>
      </div>
    );
  }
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
      <p className="caption">
        {t('tools.referenceOf', {
          revision: reference.revision,
          time: format.dateTime(reference.taken),
        })}
        {otherSize && `. ${t('tools.otherSize')}`}
      </p>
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
