import {
  Actors,
  type CameraConnection,
  CameraFrames,
  type CameraHost,
  type CameraReading,
  DeviceOffline,
  phrase,
  unsubscribeAll,
} from '../../sdk.ts';
import { CameraLosses, CameraStates, GetCameraState } from '../../unstable.ts';

type Pace = Pick<CameraReading, 'waiting' | 'frameIntervalMs'>;

/**
 * A camera that passes on another's frames, with their own times. It passes on the losses and the
 * wait for triggers too: otherwise a part whose one image is lost would take the next part's.
 */
export async function forward(
  deviceId: string | null,
  host: CameraHost,
): Promise<CameraConnection> {
  if (!deviceId) {
    throw new DeviceOffline(
      phrase('emulation.no-source', 'Streaming mode needs streaming.source_device_id.'),
    );
  }
  const actors = await host.services.get(Actors);
  let pace: Pace = { waiting: null, frameIntervalMs: null };
  let isPassing = false;

  // Cameras that forward each other would pass one frame round for ever.
  const passOn = (work: () => void): void => {
    if (isPassing) return;
    isPassing = true;
    try {
      work();
    } finally {
      isPassing = false;
    }
  };
  const follow = ({ waiting, frameIntervalMs }: Pace): void => {
    if (waiting === pace.waiting && frameIntervalMs === pace.frameIntervalMs) return;
    pace = { waiting, frameIntervalMs };
    host.changed();
  };
  const watch = (): void => {
    const source = actors.statuses().find(({ id }) => id === deviceId);
    if (source?.state === 'failed') {
      host.lost(
        new DeviceOffline(
          phrase('emulation.source-failed', 'Its source {name} has failed.', { name: source.name }),
        ),
      );
    } else if (source) host.warn([]);
    else
      host.warn([
        phrase('emulation.unknown-source', 'The recipe has no device {id} to forward.', {
          id: deviceId,
        }),
      ]);
  };

  const close = unsubscribeAll(
    actors.subscribe(CameraFrames, (frame) => passOn(() => host.deliver(frame.retain())), {
      deviceId,
    }),
    actors.subscribe(CameraLosses, (losses) => passOn(() => host.count(losses)), { deviceId }),
    actors.subscribe(CameraStates, follow, { deviceId }),
    actors.onStatus(watch),
  );
  // A source that does not run yet publishes its state when it does.
  actors.ask(GetCameraState, null, { deviceId }).then(follow, () => undefined);
  return {
    read: () => ({ features: [], commands: [], ...pace }),
    startStream: () => undefined,
    close,
  };
}
