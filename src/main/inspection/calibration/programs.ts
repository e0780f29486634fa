import { sameJson } from '../../../shared/json.ts';
import type { Resolved } from '../../core/services/token.ts';
import { OpenCameras } from '../../imaging/camera/connections.ts';
import { type CameraMark, geometrySettings } from '../../imaging/camera/geometry.ts';
import { Contents } from '../../recipes/file-contents.ts';
import type { RecipeState } from '../../recipes/followers.ts';
import { type CameraView, viewIn, viewNeeds } from '../camera-view.ts';
import type { Program } from '../program.ts';
import { calibrationHashOf, type KeptCalibration, keptCalibration } from './file.ts';
import { geometryAsked, planeOn } from './fitting.ts';

/* How the calibration of an inspection's camera reaches the programs that judge stored images. */

export const calibrationNeeds = { ...viewNeeds, connections: OpenCameras, contents: Contents };
type Parts = Resolved<typeof calibrationNeeds>;

/** To be spread into a program. It is empty for a camera that is not calibrated. */
export type Calibrated = Pick<Program, 'calibrationFor'>;

function markIn({ connections }: Parts, view: CameraView, kept: KeptCalibration): CameraMark {
  const running = connections.lentTo(view.cameraId);
  if (running?.mark && sameJson(geometrySettings(running.settings), view.settings))
    return running.mark;
  const then = 'calibration' in kept ? kept.calibration.geometry : undefined;
  return { id: running?.mark?.id, geometry: then && geometryAsked(view.settings, then) };
}

/** Undefined unless that state has the inspection, and its camera is calibrated there. */
export async function calibrationHashIn(
  parts: Parts,
  state: RecipeState,
  inspectionId: string,
): Promise<string | undefined> {
  const view = await viewIn(parts, state, inspectionId);
  return calibrationHashOf(state.devices.find(({ id }) => id === view?.cameraId));
}

/** For stored images, which count as taken with the camera's settings in that state of the recipe. */
export async function calibratedIn(
  parts: Parts,
  state: RecipeState,
  inspectionId: string,
): Promise<Calibrated> {
  const view = await viewIn(parts, state, inspectionId);
  const hash = calibrationHashOf(state.devices.find(({ id }) => id === view?.cameraId));
  if (!view || hash === undefined) return {};
  const kept = await keptCalibration(parts.contents, hash);
  return { calibrationFor: (image) => planeOn(kept, markIn(parts, view, kept), image) };
}
