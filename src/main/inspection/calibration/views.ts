import type { Calibration } from '../../../shared/calibration.ts';
import type { CalibrationViews, CameraBoardView } from '../../../shared/contract/calibration.ts';
import { sameJson } from '../../../shared/json.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { FitOutcome } from '../../imaging/calibration/contract.ts';
import { type CameraParts, calibrationOf, cameraDevice } from './camera.ts';

const OTHER_LENS = phrase(
  'calibration.other-lens',
  'The lens was calibrated on another camera, or with another binning, region or flip. Calibrate the lens again.',
);

const takenWith = ({ camera, geometry, width, height }: CameraBoardView): string =>
  JSON.stringify([camera, geometry, width, height]);

/** An imported lens says nothing of its camera, so only what it does say is compared. */
function suitsLens({ camera, geometry }: Calibration, view: CameraBoardView): boolean {
  const agree = (then: unknown, now: unknown): boolean => !then || !now || sameJson(then, now);
  return agree(camera?.id, view.camera?.id) && agree(geometry, view.geometry);
}

function whyUnusable(
  view: CameraBoardView,
  index: number,
  { board, views }: CalibrationViews,
): Phrase | undefined {
  const number = index + 1;
  if (view.corners.length !== board.columns * board.rows)
    return phrase('calibration.view-of-other-board', 'View {number} shows another board.', {
      number,
    });
  if (takenWith(view) === takenWith(views.at(-1) ?? view)) return undefined;
  return phrase(
    'calibration.view-of-other-settings',
    'View {number} was taken with another camera, binning, region or flip than the last. Remove it.',
    { number },
  );
}

/** The calibration that the views give, marked with the camera that took them. */
export async function fitViews(parts: CameraParts, input: CalibrationViews): Promise<FitOutcome> {
  const { deviceId, board, views, keepLens } = input;
  cameraDevice(parts, deviceId);
  for (const [index, view] of views.entries()) {
    const refusal = whyUnusable(view, index, input);
    if (refusal) return { refusal, view: index };
  }
  const plane = views.length - 1;
  const laid = views[plane] as CameraBoardView;
  const keepLensOf = keepLens ? await calibrationOf(parts, deviceId) : undefined;
  if (keepLensOf && !suitsLens(keepLensOf, laid)) return { refusal: OTHER_LENS };

  const outcome = await parts.calibrator.fitCalibration({ board, views, plane, keepLensOf });
  if ('refusal' in outcome) return outcome;
  const { camera, geometry } = laid;
  // The robot's pairs were taken in the earlier plane.
  return {
    ...outcome,
    calibration: { ...outcome.calibration, camera, geometry, robot: undefined },
  };
}
