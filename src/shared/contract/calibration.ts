import { z } from 'zod';
import { Board } from '../board.ts';
import { BoardCheck, Calibration } from '../calibration.ts';
import { Phrase } from '../phrase.ts';
import { RobotPair } from '../robot.ts';
import { call, Done } from './call.ts';
import { DeviceId, OneDevice } from './devices.ts';
import { EditStep } from './recipes.ts';
import { TransferId } from './transfers.ts';

/** The file of a camera that holds its calibration. `draft.removeFile` removes it like any other. */
export const CALIBRATION_FILE = 'sightline-calibration.json';

export const MOST_VIEWS = 30;

const Place = z.object({ x: z.number(), y: z.number() });

/** A board as a camera has seen it. */
export const CameraBoardView = z.object({
  ...Calibration.shape.image.shape,
  corners: z.array(Place).max(3600),
  camera: Calibration.shape.camera,
  geometry: Calibration.shape.geometry,
});
export type CameraBoardView = z.infer<typeof CameraBoardView>;

export const CalibrationStatus = z.object({
  /** Null if the camera has none, or its file is damaged. */
  calibration: Calibration.nullable(),
  /** Why it does not hold for the camera as that is now. Parts are rejected with this reason. */
  misfit: Phrase.nullable(),
  /** It bears another camera's mark, or none. `calibration.adopt` can mend that. */
  isForeign: z.boolean(),
  /** From the pixels of the camera's newest image to the board's millimetres, without the robot. */
  plane: z.object({ lens: Calibration.shape.lens, homography: z.array(z.number()) }).nullable(),
  /** The pairs of the robot, in the same pixels. */
  robotPairs: z.array(RobotPair),
});
export type CalibrationStatus = z.infer<typeof CalibrationStatus>;

/** A calibration that the same camera has in another recipe. `deviceId` is the camera's there. */
export const CalibrationOffer = z.object({
  deviceId: DeviceId,
  recipe: z.string(),
  takenAt: z.string().nullable(),
});
export type CalibrationOffer = z.infer<typeof CalibrationOffer>;

const WithBoard = OneDevice.extend({ board: Board });
const inStep = { step: EditStep.optional() };

const Views = WithBoard.extend({
  /** As `calibration.findBoard` gave them. In the last, the board lies in the parts' plane. */
  views: z.array(CameraBoardView).min(1).max(MOST_VIEWS),
  /** Fits only the plane, and keeps the lens of the camera's present calibration. */
  keepLens: z.boolean().default(false),
});
export type CalibrationViews = z.output<typeof Views>;

export const calibrationCalls = {
  'calibration.get': call({
    summary: "Get a camera's calibration as the draft has it, and whether it holds",
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/calibration',
    input: OneDevice,
    output: CalibrationStatus,
  }),
  'calibration.offers': call({
    summary:
      'List the other calibrations that a running camera has in other recipes, the newest first',
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/calibration/offers',
    input: OneDevice,
    output: z.array(CalibrationOffer),
  }),
  'calibration.findBoard': call({
    summary: "Find the board in the camera's newest image. The camera is not triggered",
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/calibration/views',
    audited: false,
    input: WithBoard,
    output: z.union([z.object({ view: CameraBoardView }), z.object({ missing: Phrase })]),
  }),
  'calibration.fit': call({
    summary: 'Tell what calibration these views would give, or why none. Nothing is changed',
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/calibration/fits',
    audited: false,
    input: Views,
    output: z.union([
      z.object({ calibration: Calibration, view_rms_px: z.array(z.number()) }),
      /** `view` is the index of the view that is to blame, if one is. */
      z.object({ refusal: Phrase, view: z.int().optional() }),
    ]),
  }),
  'calibration.calibrate': call({
    summary: 'Calibrate a camera from these views, as a change to the draft',
    role: 'engineer',
    http: 'PUT /api/v1/cameras/:deviceId/calibration',
    input: Views.extend(inStep),
    output: Done,
  }),
  'calibration.check': call({
    summary: "Tell from a board that lies in the parts' plane whether the camera has moved",
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/calibration/checks',
    input: WithBoard,
    output: z.object({ check: BoardCheck, words: Phrase }),
  }),
  'calibration.adopt': call({
    summary:
      'Mark a calibration as that of this camera if it passes the check, as a change to the draft',
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/calibration/adopt',
    input: WithBoard.extend(inStep),
    output: Done,
  }),
  'calibration.setRobot': call({
    summary:
      "Give positions in a robot's coordinates, as a change to the draft. No pairs go back to the board's",
    role: 'engineer',
    http: 'PUT /api/v1/cameras/:deviceId/calibration/robot',
    /** The pixels are those of the camera's newest image. */
    input: OneDevice.extend({ pairs: z.array(RobotPair).max(100), ...inStep }),
    output: Done,
  }),
  'calibration.import': call({
    summary:
      "Give a camera an uploaded file of Sightline's, OpenCV's or ROS's, as a change to the draft",
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/calibration/import',
    input: OneDevice.extend({ upload: TransferId, ...inStep }),
    output: Done,
  }),
  'calibration.copy': call({
    summary: 'Give a camera the calibration of another camera device, as a change to the draft',
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/calibration/copy',
    input: OneDevice.extend({ from: DeviceId, ...inStep }),
    output: Done,
  }),
};
