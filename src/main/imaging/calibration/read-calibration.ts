import { CALIBRATION_FORMAT, Calibration } from '../../../shared/calibration.ts';
import { fieldProblems, phraseOfProblems, StationError } from '../../../shared/errors.ts';
import { isObject, type Json, type JsonObject } from '../../../shared/json.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { Lens } from '../../../shared/plane.ts';
import { checkDocumentSize } from '../../core/files/document.ts';
import { decodeText } from '../../core/files/text.ts';
import { parseStorage } from './opencv-storage.ts';

/** What OpenCV's samples and tutorials and ROS's files and messages call each field, in lower case and without underscores. */
const NAMES = {
  matrix: ['cameramatrix', 'k', 'mtx'],
  distortion: ['distortioncoefficients', 'distcoeffs', 'distcoeff', 'd', 'dist'],
  width: ['imagewidth', 'width'],
  height: ['imageheight', 'height'],
  size: ['imagesize', 'cameraresolution'],
  model: ['distortionmodel'],
  fisheye: ['fisheyemodel'],
};
const KNOWN_MODELS = ['plumb_bob', 'rational_polynomial'];
const COEFFICIENT_COUNTS = [4, 5, 8, 12, 14];
/** As a share of the focal length. The plane takes up so slight a slant of the pixels. */
const MOST_SKEW = 0.002;

const refused = (why: Phrase): StationError => new StationError('invalid_input', why);

function fieldOf(file: JsonObject, field: keyof typeof NAMES): Json | undefined {
  const values = new Map(
    Object.entries(file).map(([key, value]) => [key.toLowerCase().replaceAll('_', ''), value]),
  );
  return NAMES[field].map((key) => values.get(key)).find((value) => value !== undefined);
}

/** Of a list, a list of rows, or a matrix with `data`. Empty if it holds anything else, or another count than it says. */
function numbersOf(value: Json | undefined): number[] {
  const data = isObject(value) ? value.data : value;
  const items: unknown[] = Array.isArray(data) ? data.flat() : [];
  const said = isObject(value) ? Number(value.rows) * Number(value.cols) : Number.NaN;
  if (said > 0 && said !== items.length) return [];
  return items.every((item) => typeof item === 'number') ? items : [];
}

function otherModel(name: string, model: string): StationError {
  return refused(
    phrase(
      'calibration-file.other-model',
      '{name} uses the lens model {model}. Sightline reads only plumb_bob and rational_polynomial.',
      { name, model },
    ),
  );
}

function distortionOf(file: JsonObject, name: string): number[] {
  const fisheye = fieldOf(file, 'fisheye');
  const model = Number(fisheye) ? 'fisheye' : fieldOf(file, 'model');
  if (model && !KNOWN_MODELS.includes(String(model).trim().toLowerCase())) {
    throw otherModel(name, typeof model === 'string' ? model : JSON.stringify(model));
  }
  const coefficients = numbersOf(fieldOf(file, 'distortion'));
  if (!COEFFICIENT_COUNTS.includes(coefficients.length)) {
    throw refused(
      phrase(
        'calibration-file.bad-distortion',
        '{name} needs distortion_coefficients with 5 or 8 numbers.',
        { name },
      ),
    );
  }
  if (coefficients.length === 4 && !model && fisheye === undefined) {
    throw refused(
      phrase(
        'calibration-file.maybe-fisheye',
        '{name} has four distortion coefficients, as the fisheye model has, which Sightline does not read. If they are k1, k2, p1 and p2, add the line "distortion_model: plumb_bob".',
        { name },
      ),
    );
  }
  if (coefficients.slice(12).some(Boolean)) throw otherModel(name, 'CALIB_TILTED_MODEL');
  if (coefficients.slice(8).some(Boolean)) throw otherModel(name, 'CALIB_THIN_PRISM_MODEL');
  return coefficients.slice(0, 8);
}

function lensOf(file: JsonObject, name: string): Lens {
  const distortion = distortionOf(file, name);
  const [fx = 0, skew = 0, cx = 0, zero, fy = 0, cy = 0, ...lastRow] = numbersOf(
    fieldOf(file, 'matrix'),
  );
  const hasForm = Math.abs(skew) <= MOST_SKEW * fx && zero === 0 && lastRow.join() === '0,0,1';
  if (!(fx > 0 && fy > 0 && hasForm)) {
    throw refused(
      phrase(
        'calibration-file.bad-matrix',
        'The camera_matrix in {name} is not of the form fx, 0, cx, 0, fy, cy, 0, 0, 1 with focal lengths above 0.',
        { name },
      ),
    );
  }
  // OpenCV and ROS put the first pixel's middle at 0, and Sightline puts it at 0.5.
  return { fx, fy, cx: cx + 0.5, cy: cy + 0.5, distortion };
}

function sizeOf(file: JsonObject, name: string): Calibration['image'] {
  const [width = fieldOf(file, 'width'), height = fieldOf(file, 'height')] = numbersOf(
    fieldOf(file, 'size'),
  );
  const size = Calibration.shape.image.safeParse({
    width: Number(width),
    height: Number(height),
  }).data;
  if (size) return size;
  throw refused(
    phrase(
      'calibration-file.no-size',
      '{name} does not say how large its images are. Add image_width and image_height, in whole pixels.',
      { name },
    ),
  );
}

function readOwn(file: JsonObject, name: string): Calibration {
  if (typeof file.version === 'number' && file.version > Calibration.shape.version.value) {
    throw refused(
      phrase(
        'calibration-file.newer',
        '{name} was written by a newer Sightline. Update this one.',
        { name },
      ),
    );
  }
  const { data, error } = Calibration.safeParse(file);
  if (data) return data;
  const problems = phraseOfProblems(fieldProblems(error));
  throw refused(
    phrase('calibration-file.damaged', '{name} is damaged. {problems}', { name, problems }),
  );
}

/** Reads Sightline's own file, or the lens in one of OpenCV or ROS. */
export function readCalibration(bytes: Uint8Array, name: string): Calibration {
  checkDocumentSize(bytes.length, name);
  const file = parseStorage(decodeText(bytes, name), name);
  if (isObject(file) && file.format === CALIBRATION_FORMAT) return readOwn(file, name);
  if (!isObject(file) || fieldOf(file, 'matrix') === undefined) {
    throw refused(
      phrase(
        'calibration-file.unknown',
        '{name} is no calibration of Sightline, and has no camera_matrix as those of OpenCV and ROS have.',
        { name },
      ),
    );
  }
  return {
    format: CALIBRATION_FORMAT,
    version: 1,
    lens: lensOf(file, name),
    image: sizeOf(file, name),
    lens_model: 'imported',
    homography: null,
    board: null,
    figures: null,
    taken_at: null,
  };
}
