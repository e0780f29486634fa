import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../test/outside.ts';
import { StationError } from '../../../shared/errors.ts';
import { readCalibration } from './read-calibration.ts';

const OPENCV = `%YAML:1.0
image_width: 640
image_height: 480
camera_matrix: !!opencv-matrix
   rows: 3
   cols: 3
   dt: d
   data: [ 5.e+02, 0., 319.5, 0.,
       501., 239.5, 0., 0., 1. ]
distortion_coefficients: !!opencv-matrix
   rows: 5
   cols: 1
   dt: d
   data: [ -2.5e-01, 0.1, 0., 0., 1e-02 ]
`;
const XML = `<?xml version="1.0"?>
<opencv_storage><image_Width>640</image_Width><image_Height>480</image_Height>
<Camera_Matrix type_id="opencv-matrix"><rows>3</rows><cols>3</cols><data>
  500. 0. 319.5 0. 501. 239.5 0. 0. 1.</data></Camera_Matrix>
<Distortion_Coefficients><data>-0.25 0.1 0. 0. 0.01</data></Distortion_Coefficients></opencv_storage>`;
const MESSAGE = `height: 480
width: 640
distortion_model: "plumb_bob"
D: [-0.25, 0.1, 0.0, 0.0, 0.01]
K: [500.0, 0.0, 319.5, 0.0, 501.0, 239.5, 0.0, 0.0, 1.0]
---
`;
const PYTHON =
  '{"image_size": [640, 480], "mtx": [[500, 0, 319.5], [0, 501, 239.5], [0, 0, 1]], "dist": [[-0.25, 0.1, 0, 0, 0.01]]}';

const read = (text, encoding) => readCalibration(Buffer.from(text, encoding), 'lens.yml');

test.for([
  ["OpenCV's YAML", OPENCV],
  ["OpenCV's YAML with a document marker", OPENCV.replace('\n', '\n---\n')],
  ["OpenCV's YAML as Notepad saves it", `\ufeff${OPENCV.replaceAll('\n', '\r\n')}`, 'utf16le'],
  ["OpenCV's YAML with a size in quotes", OPENCV.replace('640', '"640"')],
  ["OpenCV's XML", XML],
  ['a printed message of ROS', MESSAGE],
  ["a script's JSON", PYTHON],
])('%s gives the lens, with its centre moved by half a pixel', ([, text, encoding]) => {
  expect(read(text, encoding)).toMatchObject({
    image: { width: 640, height: 480 },
    lens: { fx: 500, fy: 501, cx: 320, cy: 240, distortion: [-0.25, 0.1, 0, 0, 0.01] },
    homography: null,
  });
});

test('real files of OpenCV and ROS are read', ({ skip }) => {
  const lensIn = (name) =>
    readCalibration(readFileSync(sharedData(`camera-files/${name}`, skip)), name).lens;
  expect(lensIn('opencv-left.yml').cx).toBeCloseTo(342.783, 3);
  expect(lensIn('ros-camera-info.yaml')).toMatchObject({
    fy: 1789.714953,
    distortion: [-0.149383, 0.142808, 0.002512, -0.003641, 0],
  });
});

const own = { ...read(OPENCV), homography: [1, 0, 0, 0, 1, 0, 0, 0, 1] };

test('our own file is read as it was written', () => {
  expect(read(JSON.stringify(own))).toEqual(own);
});

test.for([
  ['model equidistant', MESSAGE.replace('plumb_bob', 'equidistant')],
  ['model fisheye', `${OPENCV}fisheye_model: 1`],
  ['four distortion coefficients', PYTHON.replace(', 0.01', '')],
  ['CALIB_THIN_PRISM_MODEL', PYTHON.replace('0.01', '0, 0, 0, 0, 0.1, 0, 0, 0')],
  ['5 or 8 numbers', OPENCV.replace('0.1,', '.Nan,')],
  ['5 or 8 numbers', OPENCV.replace('0.1,', '0,1, 0,2,')],
  ['not of the form', MESSAGE.replace('500.0', '0.0')],
  [
    'not of the form',
    PYTHON.replace(
      '[[500, 0, 319.5], [0, 501, 239.5], [0, 0, 1]]',
      '[500, 0, 0, 0, 501, 0, 319.5, 239.5, 1]',
    ),
  ],
  ['Add image_width', OPENCV.replace('image_width', 'other')],
  ['XML breaks at line 3', XML.slice(0, 200)],
  ['has no camera_matrix', ''],
  ['newer Sightline', JSON.stringify({ ...own, version: 2 })],
  ['damaged. homography', JSON.stringify({ ...own, homography: Array(9).fill(0) })],
])('a refusal says: %s', ([cause, text]) => {
  expect(() => read(text)).toThrow(cause);
});

test('a file that is cut off is refused, or gives the same lens', () => {
  fc.assert(
    fc.property(fc.constantFrom(OPENCV, XML, MESSAGE, PYTHON), fc.nat(400), (text, length) => {
      try {
        expect(read(text.slice(0, length))).toEqual(read(text));
      } catch (error) {
        expect(error).toBeInstanceOf(StationError);
      }
    }),
    { seed: 1 },
  );
});
