import { type Calibration, type PlaneOrMisfit, planeOf } from '../../../shared/calibration.ts';
import type { Settings } from '../../../shared/features.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import {
  type CameraMark,
  geometryOf,
  type SensorAxis,
  type SensorGeometry,
} from '../../imaging/camera/geometry.ts';
import type { ImageShape } from '../../imaging/image.ts';
import type { KeptCalibration } from './file.ts';

const UNMARKED = phrase(
  'calibration.unmarked',
  'The calibration does not say on which camera it was taken. Check it against the board and adopt it, or calibrate again.',
);

/** Why it is not this camera's. One that has no name of its own, as a file camera, takes any. */
export function whyForeign({ camera }: Calibration, { id }: CameraMark): Phrase | undefined {
  if (id === undefined || id === camera?.id) return undefined;
  if (camera?.id === undefined) return UNMARKED;
  return phrase(
    'calibration.other-camera',
    'The calibration was taken on {taken}, but this is {camera}. Check it against the board and adopt it, or calibrate again.',
    { taken: camera.id, camera: id },
  );
}

/** The plane in which an image of this camera is measured. */
export function planeOn(
  kept: KeptCalibration,
  camera: CameraMark,
  { width, height }: Pick<ImageShape, 'width' | 'height'>,
): PlaneOrMisfit {
  if ('misfit' in kept) return kept;
  const { calibration } = kept;
  // A lens alone needs its plane first, whichever camera it is from.
  const misfit = calibration.homography && whyForeign(calibration, camera);
  return misfit ? { misfit } : planeOf(calibration, { width, height, geometry: camera.geometry });
}

/**
 * The geometry that these settings give a camera that cannot be asked. What they leave to the
 * camera is taken to be as it was at the calibration, and so is the part of the sensor that it shows.
 */
export function geometryAsked(settings: Settings, then: SensorGeometry): SensorGeometry {
  const asked = geometryOf(settings);
  const names = settings.map(([name]) => name).join();
  const along = (axis: 'x' | 'y'): SensorAxis => {
    const [was, is] = [then[axis], asked[axis]];
    const sets = (feature: string): boolean => names.includes(feature + axis.toUpperCase());
    const step = /Binning|Decimation/.test(names) ? is.step : was.step;
    const rescaled = (pixels: number): number => Math.floor((pixels * was.step) / step);
    return {
      step,
      offset: sets('Offset') ? is.offset : rescaled(was.offset),
      size: is.size ?? (was.size === null ? null : rescaled(was.size)),
      flipped: sets('Reverse') ? is.flipped : was.flipped,
    };
  };
  return { x: along('x'), y: along('y') };
}
