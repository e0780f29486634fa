import { boardPlaneOf, type Calibration } from '../../../shared/calibration.ts';
import type { CalibrationStatus } from '../../../shared/contract/calibration.ts';
import { type Unsubscribe, unsubscribeAll } from '../../../shared/emitter.ts';
import { type Plane, toImage, toPlane } from '../../../shared/plane.ts';
import type { RobotPair } from '../../../shared/robot.ts';
import { CameraStates } from '../../imaging/camera/messages.ts';
import { type CameraParts, cameraDevice } from './camera.ts';
import { calibrationHashOf, keptCalibration } from './file.ts';
import { planeOn, whyForeign } from './fitting.ts';

const NOT_CALIBRATED = {
  calibration: null,
  misfit: null,
  isForeign: false,
  plane: null,
  robotPairs: [],
};

/** The same spots of the plane, in the pixels of an image with another binning or offset. */
export function pairsMoved(pairs: RobotPair[], from: Plane, to: Plane): RobotPair[] {
  return pairs.map(({ pixel, robot }) => ({ pixel: toImage(to, toPlane(from, pixel)), robot }));
}

/** The board's plane in the pixels of the calibration's own images. */
export function ownPlaneOf(calibration: Calibration): Plane | undefined {
  const found = boardPlaneOf(calibration);
  return 'plane' in found ? found.plane : undefined;
}

/** Until the camera has an image with its present settings, the calibration's own stands in. */
export async function statusOf(parts: CameraParts, deviceId: string): Promise<CalibrationStatus> {
  const hash = calibrationHashOf(cameraDevice(parts, deviceId));
  if (hash === undefined) return NOT_CALIBRATED;
  const kept = await keptCalibration(parts.contents, hash);
  if ('misfit' in kept) return { ...NOT_CALIBRATED, misfit: kept.misfit };

  const { calibration } = kept;
  const camera = parts.connections.lentTo(deviceId);
  const newest = parts.newest.of(deviceId)?.frame;
  const image = newest && camera?.hasGeometryOf(newest) ? newest.image : undefined;
  const mark = { id: camera?.mark?.id, geometry: image && camera?.mark?.geometry };
  const { robot, ...onBoard } = calibration;
  const found = planeOn({ calibration: onBoard }, mark, image ?? calibration.image);
  const isForeign = whyForeign(calibration, mark) !== undefined;
  if ('misfit' in found) return { ...NOT_CALIBRATED, calibration, isForeign, misfit: found.misfit };

  const own = ownPlaneOf(calibration);
  const { lens, homography } = found.plane;
  return {
    calibration,
    misfit: null,
    isForeign,
    plane: image && lens ? { lens, homography } : null,
    robotPairs: robot && own ? pairsMoved(robot.pairs, own, found.plane) : [],
  };
}

export function watchStatus(
  { actors, catalog, connections, newest }: CameraParts,
  deviceId: string,
  changed: () => void,
): Unsubscribe {
  // Of the camera's many frames, only one with another size or geometry is news.
  let last: string | undefined;
  const noteFrame = (from: string): void => {
    if (from !== deviceId) return;
    const { width, height } = newest.of(deviceId)?.frame.image ?? {};
    const now = JSON.stringify([width, height, connections.lentTo(deviceId)?.mark]);
    if (now !== last) changed();
    last = now;
  };
  return unsubscribeAll(
    catalog.changed.on(changed),
    actors.onStatus(changed),
    actors.subscribe(CameraStates, changed, { deviceId }),
    newest.arrived.on(noteFrame),
  );
}
