import { Camera, CameraOff, ClockAlert, Hourglass, Snowflake } from 'lucide-react';
import { type ReactNode, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import type { CameraState } from '../../shared/contract/cameras.ts';
import type { DeviceStatus } from '../../shared/contract/devices.ts';
import { unsubscribeAll } from '../../shared/emitter.ts';
import { Placeholder } from '../components/Placeholder.tsx';
import { useFormat } from '../language/format.ts';
import { say } from '../language/say.ts';
import { listenForGestures } from './gestures.ts';
import type { LiveView } from './live-view.ts';
import type { Staleness } from './staleness.ts';

interface Props {
  view: LiveView;
  device: Pick<DeviceStatus, 'name' | 'state'>;
  stale: Staleness | null;
  waiting: CameraState['waiting'];
  /** Lies over the image. */
  children?: ReactNode;
}

/** The canvas, and whatever must be said about the picture on it. */
export function Viewer({ view, device, stale, waiting, children }: Props): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const { frame, frozen, canZoomOut, error } = useStore(view.readout);
  const attach = useCallback(
    (canvas: HTMLCanvasElement) =>
      unsubscribeAll(view.attach(canvas), listenForGestures(canvas, view)),
    [view],
  );

  return (
    <div
      className="viewer"
      data-theme="dark"
      data-stale={(frame && stale) || undefined}
      data-frozen={frozen || undefined}
      data-zoomed={canZoomOut || undefined}
    >
      <canvas
        ref={attach}
        role="img"
        tabIndex={0}
        aria-label={t('camera.image', { name: device.name })}
        aria-description={t('camera.keys')}
      />
      {children}
      {!frame && <NoImage device={device} waiting={waiting} error={error} />}
      {frame && stale && (
        <div className="viewer-stale" role="status">
          <ClockAlert />
          <div>
            <strong>{t(`camera.stale.${stale}`)}</strong>
            <p>{t('camera.lastImage', { time: format.time(frame.capturedAt) })}</p>
            {stale === 'late' && error && <p>{say(error)}</p>}
          </div>
        </div>
      )}
      <div className="viewer-flags">
        {frozen && (
          <span className="viewer-flag" data-strong>
            <Snowflake /> {t('camera.frozen')}
          </span>
        )}
        {frame && waiting && !stale && (
          <span className="viewer-flag">
            <Hourglass /> {t(`camera.waiting.${waiting}`)}
          </span>
        )}
      </div>
    </div>
  );
}

function NoImage({
  device,
  waiting,
  error,
}: Pick<Props, 'device' | 'waiting'> & { error: string | null }): ReactNode {
  const { t } = useTranslation();
  if (device.state === 'failed') {
    return (
      <Placeholder icon={CameraOff} title={t('camera.failed')} hint={t('camera.failedHint')} />
    );
  }
  if (error) return <Placeholder icon={CameraOff} title={t('camera.failed')} hint={say(error)} />;
  return (
    <Placeholder
      icon={Camera}
      title={waiting ? t(`camera.waiting.${waiting}`) : t('camera.noImage')}
      hint={t(waiting === 'trigger' ? 'camera.triggerHint' : 'camera.noImageHint')}
    />
  );
}
