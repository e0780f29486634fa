import type { Board } from '../../../shared/board.ts';
import type { BoardCheck, Calibration } from '../../../shared/calibration.ts';
import { CALIBRATION_FILE, type CameraBoardView } from '../../../shared/contract/calibration.ts';
import { unsubscribeAll } from '../../../shared/emitter.ts';
import { StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import { fitRobot, type RobotFit, type RobotPair } from '../../../shared/robot.ts';
import type { AuditDetails } from '../../core/calls/audit.ts';
import type { StationBuilder } from '../../core/extension.ts';
import { readSavedFile } from '../../core/files/saved-file.ts';
import { Transfers } from '../../core/files/transfers.ts';
import type { Resolved } from '../../core/services/token.ts';
import { withFile } from '../../recipes/device-files.ts';
import { audited } from '../../recipes/draft-calls.ts';
import { type DeviceTarget, Drafts } from '../../recipes/drafts.ts';
import {
  boardSeenBy,
  type CameraParts,
  calibrationOf,
  cameraDevice,
  cameraNeeds,
} from './camera.ts';
import { copyFor } from './copies.ts';
import { keepCalibration } from './file.ts';
import { offersFor } from './offers.ts';
import { ownPlaneOf, pairsMoved, statusOf, watchStatus } from './status.ts';
import { fitViews } from './views.ts';

const needs = { ...cameraNeeds, drafts: Drafts };
type Change = Resolved<typeof needs> & { input: DeviceTarget; audit(details: AuditDetails): void };
type Look = CameraParts & { input: { deviceId: string; board: Board }; signal: AbortSignal };

const NO_IMAGE = phrase(
  'calibration.robot-needs-image',
  "The robot's points are places in the camera's image, and it has none yet.",
);

async function setFile({ drafts, input, audit }: Change, hash: string): Promise<null> {
  const { deviceId, step } = input;
  const edit = drafts.changeDevice({ deviceId, step }, (device) =>
    withFile(device, CALIBRATION_FILE, hash),
  );
  await audited(audit, edit);
  return null;
}

async function setCalibration(parts: Change, calibration: Calibration): Promise<null> {
  return setFile(parts, await keepCalibration(parts.contents, calibration));
}

async function checkAgainstBoard(
  parts: Look,
  calibration: Calibration,
): Promise<{ check: BoardCheck; words: Phrase; view: CameraBoardView }> {
  const seen = await boardSeenBy(parts, parts.input, parts.signal);
  if ('missing' in seen) throw new StationError('conflict', seen.missing);
  const { view } = seen;
  const request = { calibration, board: parts.input.board, view, geometry: view.geometry };
  const outcome = await parts.calibrator.checkBoard(request);
  if ('refusal' in outcome) throw new StationError('conflict', outcome.refusal);
  return { ...outcome, view };
}

/** `pairs` are in the pixels of the camera's newest image. */
async function robotOf(parts: Change, taken: Calibration, pairs: RobotPair[]): Promise<RobotFit> {
  const { plane, misfit } = await statusOf(parts, parts.input.deviceId);
  const own = ownPlaneOf(taken);
  if (!plane || !own) throw new StationError('conflict', misfit ?? NO_IMAGE);
  const outcome = fitRobot(pairsMoved(pairs, plane, own), own);
  if ('refusal' in outcome) throw new StationError('invalid_input', outcome.refusal);
  return outcome.robot;
}

/** A calibration is a file of its camera, so every change of it is a change to a recipe's draft. */
export function addCalibrationCalls(station: StationBuilder): void {
  station.implement('calibration.get', {
    needs,
    handle: (parts) => statusOf(parts, parts.input.deviceId),
    watch: (parts, changed) => watchStatus(parts, parts.input.deviceId, changed),
  });
  station.implement('calibration.offers', {
    needs,
    handle: (parts) => offersFor(parts, parts.input.deviceId),
    watch: ({ actors, catalog }, changed) =>
      unsubscribeAll(catalog.changed.on(changed), actors.onStatus(changed)),
  });
  station.implement('calibration.findBoard', {
    needs,
    handle: (parts) => boardSeenBy(parts, parts.input, parts.signal),
  });
  station.implement('calibration.fit', { needs, handle: (parts) => fitViews(parts, parts.input) });
  station.implement('calibration.calibrate', {
    needs,
    async handle(parts) {
      const outcome = await fitViews(parts, parts.input);
      if ('refusal' in outcome) throw new StationError('invalid_input', outcome.refusal);
      return setCalibration(parts, outcome.calibration);
    },
  });
  station.implement('calibration.check', {
    needs,
    async handle(parts) {
      const { deviceId } = parts.input;
      parts.audit({ target: cameraDevice(parts, deviceId).name });
      const { check, words } = await checkAgainstBoard(parts, await calibrationOf(parts, deviceId));
      parts.audit({ changes: [{ field: 'verdict', new: check.verdict, summary: words }] });
      return { check, words };
    },
  });
  station.implement('calibration.adopt', {
    needs,
    async handle(parts) {
      const calibration = await calibrationOf(parts, parts.input.deviceId);
      const { check, words, view } = await checkAgainstBoard(parts, calibration);
      if (check.verdict === 'moved') throw new StationError('conflict', words);
      return setCalibration(parts, {
        ...calibration,
        camera: view.camera,
        geometry: calibration.geometry ?? view.geometry,
        // True lengths do not show that the robot stands where it stood.
        robot: check.verdict === 'unmoved' ? calibration.robot : undefined,
      });
    },
  });
  station.implement('calibration.setRobot', {
    needs,
    async handle(parts) {
      const { deviceId, pairs } = parts.input;
      const calibration = await calibrationOf(parts, deviceId);
      const robot = pairs.length > 0 ? await robotOf(parts, calibration, pairs) : undefined;
      return setCalibration(parts, { ...calibration, robot });
    },
  });
  station.implement('calibration.import', {
    needs: { ...needs, transfers: Transfers },
    async handle(parts) {
      const { calibrator, transfers, input } = parts;
      cameraDevice(parts, input.deviceId);
      const { path, name } = transfers.get(input.upload);
      const bytes = await readSavedFile(path, name).finally(() => transfers.end(input.upload));
      return setCalibration(parts, await calibrator.readCalibration(bytes, name));
    },
  });
  station.implement('calibration.copy', {
    needs,
    async handle(parts) {
      const { deviceId, from } = parts.input;
      cameraDevice(parts, deviceId);
      return setFile(parts, await copyFor(parts, deviceId, from));
    },
  });
}
