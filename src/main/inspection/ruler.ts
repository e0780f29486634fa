import type { Phrase } from '../../shared/phrase.ts';
import type { Plane } from '../../shared/plane.ts';
import type { Image } from '../imaging/image.ts';
import type { Program } from './program.ts';

/** How the pixels of one image become millimetres. */
export type Ruler =
  | { by: 'pixels' }
  | { by: 'scale'; mmPerPixel: number; plane: Plane }
  | { by: 'calibration'; plane: Plane; width: number; height: number };

export function rulerFor(program: Program, image: Image): Ruler | { misfit: Phrase } {
  const calibration = program.calibrationFor?.(image);
  if (calibration && 'misfit' in calibration) return calibration;
  const { width, height } = image;
  if (calibration) return { by: 'calibration', plane: calibration.plane, width, height };
  const { mmPerPixel } = program;
  if (mmPerPixel === null) return { by: 'pixels' };
  const homography = [mmPerPixel, 0, 0, 0, mmPerPixel, 0, 0, 0, 1];
  return { by: 'scale', mmPerPixel, plane: { lens: null, homography } };
}
