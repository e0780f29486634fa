import { type ReactNode, useEffect, useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import type { DeviceStatus } from '../../shared/contract/devices.ts';
import { DeviceTrouble } from '../components/DeviceTrouble.tsx';
import { StateMark } from '../components/StateMark.tsx';
import { useWatch } from '../connection/watch.ts';
import { useFormat } from '../language/format.ts';
import { CameraTools } from './CameraTools.tsx';
import { LiveView } from './live-view.ts';
import { patienceMs, stalenessOf } from './staleness.ts';
import { Viewer } from './Viewer.tsx';
import './viewer.css';

interface Props {
  device: DeviceStatus;
  hidden?: boolean;
  /** Goes at the end of the heading. */
  action?: ReactNode;
  /** For an owner that works with the image. */
  view?: LiveView;
  over?: ReactNode;
  beside?: ReactNode;
  below?: ReactNode;
}

/** A camera's live image with its state, figures and tools. */
export function CameraTile({
  device,
  hidden,
  action,
  view: given,
  over,
  beside,
  below,
}: Props): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const view = useMemo(() => given ?? new LiveView(device.id), [given, device.id]);
  const { frame, late, linked } = useStore(view.readout);
  const running = device.state === 'running';
  const camera = useWatch('cameras.state', running ? { deviceId: device.id } : null).value;

  const patience = patienceMs(camera);
  useEffect(() => view.expectFramesWithin(patience), [view, patience]);

  const stale = stalenessOf({ linked, deviceState: device.state, late });
  const waiting = camera?.waiting ?? null;
  const rate = stale || waiting ? null : (frame?.cameraFps ?? null);

  return (
    <section className="tile panel" aria-label={device.name} hidden={hidden}>
      <header className="tile-heading">
        <div className="tile-name">
          <div className="tile-title">
            <h2 className="clipped">{device.name}</h2>
            <StateMark state={device.state} />
          </div>
          {frame && (
            <p className="tile-detail clipped perishable">
              {frame.label && <span className="tile-label">{frame.label}</span>}
              <span>
                {t('camera.size', { width: frame.imageWidth, height: frame.imageHeight })}
              </span>
              <span>{frame.pixelFormat}</span>
            </p>
          )}
        </div>
        <p className="tile-figure perishable">
          <b>{rate === null ? '–' : format.number(rate, 1)}</b> {t('camera.rate')}
        </p>
        <p className="tile-figure perishable">
          <b>{frame ? format.number(frame.skipped) : '–'}</b> {t('camera.skipped')}
        </p>
        {action}
      </header>
      <DeviceTrouble device={device} />
      <div className="tile-stage">
        <Viewer view={view} device={device} stale={stale} waiting={waiting}>
          {over}
        </Viewer>
        {beside}
      </div>
      {below}
      <CameraTools view={view} device={device} commands={camera?.commands ?? []} />
    </section>
  );
}
