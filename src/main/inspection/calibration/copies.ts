import type { Point } from '../../../shared/areas.ts';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { toImage, toPlane } from '../../../shared/plane.ts';
import { type CameraParts, calibrationOf } from './camera.ts';
import { calibrationHashOf, keepCalibration } from './file.ts';
import { ownPlaneOf, statusOf } from './status.ts';

/**
 * A camera of the same recipe is copied for a file camera that plays its recordings. That cannot
 * follow binning or offset, so the copy is for the images that the camera takes now.
 */
async function asItHoldsNow(parts: CameraParts, cameraId: string): Promise<string> {
  const calibration = await calibrationOf(parts, cameraId);
  const { plane, misfit, robotPairs } = await statusOf(parts, cameraId);
  if (misfit) throw new StationError('conflict', misfit);
  const own = ownPlaneOf(calibration);
  const { width, height } = parts.newest.of(cameraId)?.frame.image ?? calibration.image;
  if (!plane || !own) return keepCalibration(parts.contents, calibration);
  const moved = (pixel: Point): Point => toImage(plane, toPlane(own, pixel));
  return keepCalibration(parts.contents, {
    ...calibration,
    ...plane,
    image: { width, height },
    geometry: parts.connections.lentTo(cameraId)?.mark?.geometry,
    laid_at: calibration.laid_at?.map(moved),
    robot: calibration.robot && { ...calibration.robot, pairs: robotPairs },
  });
}

/** The hash of the file that a camera gets from another. Of another recipe, only what is committed counts. */
export async function copyFor(parts: CameraParts, deviceId: string, from: string): Promise<string> {
  const recipe = parts.catalog.recipeOf(from);
  if (recipe.id === parts.catalog.recipeOf(deviceId).id) return asItHoldsNow(parts, from);
  const source = recipe.devices.find(({ id }) => id === from);
  const hash = calibrationHashOf(source);
  if (hash !== undefined) return hash;
  throw new StationError(
    'not_found',
    phrase('calibration.none', '{name} is not calibrated.', { name: source?.name ?? recipe.title }),
  );
}
