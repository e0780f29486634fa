import { z } from 'zod';
import { Board, type ImageSize } from './board.ts';
import { type Phrase, phrase } from './phrase.ts';
import { chained, type Plane } from './plane.ts';
import { RobotFit } from './robot.ts';

export const CALIBRATION_FORMAT = 'sightline-calibration';

const Pixels = z.int().positive();
const Size = z.object({ width: Pixels, height: Pixels });

/** The same as a camera's `SensorAxis`. */
const Axis = z.object({
  step: z.number().positive(),
  offset: z.number(),
  size: z.number().nullable(),
  flipped: z.boolean(),
});
const Geometry = z.object({ x: Axis, y: Axis });
type Geometry = z.infer<typeof Geometry>;

const Homography = z
  .array(z.number())
  .length(9)
  .refine(
    ([a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, i = 0]) =>
      a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) !== 0,
    'Must not be singular',
  );

export const CalibrationFigures = z.object({
  /** How far the corners are from where the model puts them: the root mean square over all views. */
  rms_px: z.number(),
  /** The same in the plane, over the corners of the view that gave it. */
  error_mm: z.number(),
  worst_mm: z.number(),
  /** In the middle of the board that gave the plane. */
  mm_per_px: z.number(),
  views: z.int(),
  coverage_percent: z.number(),
});
export type CalibrationFigures = z.infer<typeof CalibrationFigures>;

/** A calibration as it is stored, and as its file holds it. */
export const Calibration = z.object({
  format: z.literal(CALIBRATION_FORMAT),
  version: z.literal(1),
  /** The size of the images that it was taken on. Every pixel below is one of theirs. */
  image: Size,
  /** The camera's binning, offset and flip at the time. Unknown for image files. */
  geometry: Geometry.optional(),
  /** The whole sensor, without binning. Only a change of the flip needs it. */
  sensor: Size.optional(),
  camera: z
    .object({
      id: z.string().optional(),
      serial: z.string().optional(),
      model: z.string().optional(),
    })
    .optional(),
  lens: z.object({
    fx: z.number().positive(),
    fy: z.number().positive(),
    cx: z.number(),
    cy: z.number(),
    distortion: z.array(z.number()).max(8),
    reach: z.number().positive().exactOptional(),
  }),
  /** `radial` is fitted without tilted views, which leaves the focal length a mere unit. */
  lens_model: z.enum(['full', 'radial', 'imported']),
  /** From pixels free of distortion to the board's millimetres. Null for a lens that has no plane yet. */
  homography: Homography.nullable(),
  board: Board.nullable(),
  /** The four outermost corners of the board as it lay in the plane. */
  laid_at: z
    .array(z.object({ x: z.number(), y: z.number() }))
    .length(4)
    .optional(),
  figures: CalibrationFigures.nullable(),
  robot: RobotFit.optional(),
  /** Null where an imported file does not say. */
  taken_at: z.iso.datetime({ offset: true }).nullable(),
});
export type Calibration = z.infer<typeof Calibration>;

/** An image that is to be measured. One with no geometry is taken to have the calibration's. */
export interface ImageGeometry extends ImageSize {
  geometry?: Geometry | undefined;
}

export type PlaneOrMisfit = { plane: Plane } | { misfit: Phrase };

/** Along one axis, the calibration's pixel is `factor` times the image's plus `shift`. */
interface AxisChange {
  factor: number;
  shift: number;
}

const EXTENTS = { x: 'width', y: 'height' } as const;

/** Undefined for a flip that cannot be followed. */
function changeAlong(
  axis: 'x' | 'y',
  calibration: Calibration,
  image: ImageGeometry,
): AxisChange | undefined {
  const [then, now] = [calibration.geometry?.[axis], image.geometry?.[axis]];
  if (!then || !now) return { factor: 1, shift: 0 };
  const factor = now.step / then.step;
  if (then.flipped === now.flipped) return { factor, shift: now.offset * factor - then.offset };

  const windows = [
    { ...then, pixels: calibration.image[EXTENTS[axis]] },
    { ...now, pixels: image[EXTENTS[axis]] },
  ];
  const whole = windows.find(({ size, offset }) => size === null && offset === 0);
  const sensor = calibration.sensor?.[EXTENTS[axis]] ?? (whole && whole.pixels * whole.step);
  // Some cameras cut their window before they flip, and some after. Only a centred one is the same in both.
  const isCentred = windows.every(
    ({ flipped, offset, pixels, step }) => !flipped || (2 * offset + pixels) * step === sensor,
  );
  if (!sensor || !isCentred) return undefined;
  return { factor: -factor, shift: sensor / then.step - now.offset * factor - then.offset };
}

/** A size that the geometry does not explain means another camera, or an image that was resized. */
function isSizeExplained(axis: 'x' | 'y', calibration: Calibration, image: ImageGeometry): boolean {
  const [then, now] = [calibration.geometry?.[axis], image.geometry?.[axis]];
  const [before, pixels] = [calibration.image[EXTENTS[axis]], image[EXTENTS[axis]]];
  if (!then || !now) return pixels === before;
  if (now.step === then.step && now.offset === then.offset && now.size === then.size) {
    return pixels === before;
  }
  // Cameras round a size to a multiple of up to this many pixels.
  const increment = 32;
  if (now.size !== null) return Math.abs(pixels - now.size) < increment;
  if (then.size !== null) return true;
  const toSensorEnd = ((before + then.offset) * then.step) / now.step - now.offset;
  return Math.abs(pixels - toSensorEnd) < increment * Math.max(1, then.step / now.step);
}

/** The plane for this image in the board's own millimetres, whether or not there is a robot. */
export function boardPlaneOf(
  calibration: Calibration,
  image: ImageGeometry = calibration.image,
): PlaneOrMisfit {
  const { lens, homography } = calibration;
  if (!homography) {
    const misfit = phrase(
      'calibration.no-plane',
      "The calibration has a lens but no plane. Add an image of the board lying in the parts' plane.",
    );
    return { misfit };
  }
  if (!isSizeExplained('x', calibration, image) || !isSizeExplained('y', calibration, image)) {
    const misfit = phrase(
      'calibration.other-size',
      'The image has {width} x {height} pixels, but the calibration was taken at {takenWidth} x {takenHeight}.',
      {
        width: image.width,
        height: image.height,
        takenWidth: calibration.image.width,
        takenHeight: calibration.image.height,
      },
    );
    return { misfit };
  }
  const [x, y] = [changeAlong('x', calibration, image), changeAlong('y', calibration, image)];
  if (!x || !y) {
    const misfit = phrase(
      'calibration.flipped',
      'The image has been flipped since the calibration, and may show another part of the sensor. Flip it back, or calibrate again.',
    );
    return { misfit };
  }
  return {
    plane: {
      lens: {
        ...lens,
        fx: lens.fx / x.factor,
        fy: lens.fy / y.factor,
        cx: (lens.cx - x.shift) / x.factor,
        cy: (lens.cy - y.shift) / y.factor,
      },
      homography: chained([x.factor, 0, x.shift, 0, y.factor, y.shift, 0, 0, 1], homography),
    },
  };
}

/** The plane in which this image is measured: in the robot's coordinates, if there is a robot. */
export function planeOf(calibration: Calibration, image: ImageGeometry): PlaneOrMisfit {
  const found = boardPlaneOf(calibration, image);
  if ('misfit' in found || !calibration.robot) return found;
  const homography = chained(found.plane.homography, calibration.robot.transform);
  return { plane: { ...found.plane, homography } };
}

/** What a board that lies in the parts' plane says of a calibration. */
export const BoardCheck = z.object({
  /**
   * - `unmoved`: lengths are true, and the board is seen where it lay at the calibration.
   * - `lengths_true`: lengths are true, but the board is seen elsewhere. Either it lies elsewhere, or
   *   the camera has slid or turned parallel to the plane. One image cannot tell which.
   * - `moved`: lengths are wrong. The camera or its lens has moved, or the board is not in the plane.
   */
  verdict: z.enum(['unmoved', 'lengths_true', 'moved']),
  /** How far the measured corners are from a true board's: the root mean square, and the worst. */
  error_mm: z.number(),
  worst_mm: z.number(),
  /** The `error_mm` above which the verdict is `moved`. */
  limit_mm: z.number(),
  /** By how much the board measures too large. */
  scale_percent: z.number(),
  /** How far the board is seen from where it lay. Null if that is not known. */
  shift_mm: z.number().nullable(),
});
export type BoardCheck = z.infer<typeof BoardCheck>;
