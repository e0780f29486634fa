import type { Board } from '../../../shared/board.ts';
import type { Calibration } from '../../../shared/calibration.ts';
import type { CameraBoardView } from '../../../shared/contract/calibration.ts';
import { StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { Resolved } from '../../core/services/token.ts';
import { Calibrator } from '../../imaging/calibration/contract.ts';
import { Newest } from '../../imaging/live/newest.ts';
import type { RecipeDevice } from '../../recipes/model.ts';
import { calibrationHashOf, keptCalibration } from './file.ts';
import { calibrationNeeds } from './programs.ts';

/* What the calls need of the camera that is calibrated. */

export const cameraNeeds = { ...calibrationNeeds, calibrator: Calibrator, newest: Newest };
export type CameraParts = Resolved<typeof cameraNeeds>;

/** As the draft of its recipe has it. It need not run. */
export function cameraDevice({ catalog, types }: CameraParts, deviceId: string): RecipeDevice {
  const { device } = catalog.findDevice(deviceId);
  if (types.get(device.type)?.kind === 'camera') return device;
  throw new StationError(
    'unknown_device',
    phrase('calibration.no-camera', '{name} is no camera.', { name: device.name }),
  );
}

/** Rejects if the camera has none, or a damaged one. */
export async function calibrationOf(parts: CameraParts, deviceId: string): Promise<Calibration> {
  const device = cameraDevice(parts, deviceId);
  const hash = calibrationHashOf(device);
  if (hash === undefined)
    throw new StationError(
      'not_found',
      phrase('calibration.none', '{name} is not calibrated.', { name: device.name }),
    );
  const kept = await keptCalibration(parts.contents, hash);
  if ('misfit' in kept) throw new StationError('conflict', kept.misfit);
  return kept.calibration;
}

const NO_FRESH_IMAGE = phrase(
  'calibration.no-image',
  'The camera has taken no image with its present settings. Trigger it, or check that it runs.',
);

/** It looks at the newest image and triggers nothing, so the line notices nothing. */
export async function boardSeenBy(
  parts: CameraParts,
  { deviceId, board }: { deviceId: string; board: Board },
  signal: AbortSignal,
): Promise<{ view: CameraBoardView } | { missing: Phrase }> {
  cameraDevice(parts, deviceId);
  const camera = parts.connections.lentTo(deviceId);
  const frame = parts.newest.of(deviceId)?.frame;
  if (!frame || !camera?.mark || !camera.hasGeometryOf(frame)) return { missing: NO_FRESH_IMAGE };
  const { id, geometry } = camera.mark;
  frame.retain();
  const found = await parts.calibrator
    .findBoard(frame.image, board, signal)
    .finally(() => frame.release());
  if ('missing' in found) return found;
  return { view: { ...found.view, geometry, camera: id === undefined ? undefined : { id } } };
}
