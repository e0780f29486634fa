import type { Outcome } from '../../shared/contract/inspection.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { Alarms } from '../alarms/board.ts';
import { Actors } from '../core/actors/actors.ts';
import type { DeviceContext } from '../core/actors/device.ts';
import { type Handler, handle, message } from '../core/actors/message.ts';
import { tellAll } from '../core/listeners.ts';
import { all } from '../core/services/token.ts';
import type { Frame } from '../imaging/frame.ts';
import { MarkedFrames } from '../imaging/live/marked.ts';
import { Newest } from '../imaging/live/newest.ts';
import { DeviceFiles } from '../recipes/device-files.ts';
import { LiveCalibration, liveNeeds } from './calibration/live.ts';
import { InspectionTool, ResultListener } from './contract.ts';
import { JoinLine, type Setup } from './inspector.ts';
import { judge, Runners } from './judge.ts';
import { overlayOf } from './overlay.ts';
import type { Params } from './params.ts';
import { loadProgram, type Program } from './program.ts';
import { unjudged } from './reasons.ts';
import { RestWatch } from './rest.ts';
import { Sensors } from './sensors.ts';
import { Supervision } from './supervision.ts';

/** Answers with a frame that the caller must release. */
export const GetNewestFrame = message<null, Frame>('inspection.get-newest-frame');
/** The text that was sent with the last part, if this frame is that part's. */
export const GetSentText = message<Frame, string | undefined>('inspection.get-sent-text');

const LACKS_CAMERA = phrase(
  'inspection.lacks-camera',
  'Its camera is not in the recipe, so no part is inspected. Choose one.',
);
export const NO_IMAGE_YET = phrase(
  'inspection.no-image-yet',
  'The camera has no image yet. Trigger it, or check it.',
);

const needs = {
  actors: Actors,
  alarms: Alarms,
  files: DeviceFiles,
  joinLine: JoinLine,
  listeners: all(ResultListener),
  newest: Newest,
  runners: Runners,
  // It must follow the camera from the start, to tell later whether an image is outdated.
  sensors: Sensors,
  tools: all(InspectionTool),
};

/** The device holds the program. The parts belong to the line. */
export async function startInspection(context: DeviceContext<Params>): Promise<Handler[]> {
  const { id: deviceId, publish, signal, log } = context;
  const { actors, alarms, files, joinLine, listeners, newest, runners, tools } =
    await context.services.resolve(needs);
  const calibration = new LiveCalibration(await context.services.resolve(liveNeeds));
  const cameraOf = ({ camera }: Params): string | undefined =>
    actors.statuses().find(({ id, kind }) => kind === 'camera' && id === (camera || id))?.id;
  const load = async (params: Params): Promise<Program> => {
    const calibrated = calibration.load(cameraOf(params));
    const program = await loadProgram(tools, params, async (path) =>
      files.list(deviceId).includes(path) ? files.read(deviceId, path) : undefined,
    );
    return { ...program, ...(await calibrated) };
  };
  const warmed = async (loading: Program | Promise<Program>): Promise<Program> => {
    const program = await loading;
    await runners.line.warmUp(program);
    return program;
  };
  let { params } = context;
  const first = load(params);
  let ready = warmed(first);
  // The device counts as running once a part would be judged without delay.
  ready.then(context.holdReady(), () => undefined);

  const cameraId = (): string | undefined => cameraOf(params);
  const mark = (shownAs: string, frame: Frame, outcomes: Outcome[]): void =>
    publish(MarkedFrames, { deviceId: shownAs, frame, overlay: overlayOf(outcomes) });
  const setupOf = (program: Promise<Program>): Setup => ({
    params,
    cameraId: cameraId(),
    judge: (image, part) =>
      program.then(
        (loaded) => judge(runners.line, loaded, image, part),
        (error: unknown) => unjudged('error', phraseOfError(error)),
      ),
  });

  const supervision = new Supervision(alarms, context);
  const rest = new RestWatch();
  let lastPart: Frame | undefined;
  let lastSentText: string | undefined;
  const leaveLine = joinLine({
    deviceId,
    setup: () => setupOf(ready),
    isNewPart: (image) => rest.isNewPart(image),
    isMoving: () => rest.isMoving,
    conclude(result, frame, ofCamera) {
      tellAll(listeners, result, (err) => log.error({ err }, 'A listener to the results failed'));
      if (signal.aborted) return;
      supervision.note(result, frame !== null, params);
      if (!frame) return newest.unmark(cameraId() ?? '');
      mark(cameraId() ?? '', frame, ofCamera);
      lastPart?.release();
      lastPart = frame.retain();
      lastSentText = result.sentText;
    },
  });

  let hasWarned = false;
  const warnOfCamera = (): void => {
    const runs = actors.statuses().some(({ id, state }) => id === deviceId && state === 'running');
    const lacksCamera = runs && !cameraId();
    if (lacksCamera === hasWarned) return;
    hasWarned = lacksCamera;
    context.warn(lacksCamera ? [LACKS_CAMERA] : []);
  };
  context.onStop(actors.onStatus(warnOfCamera));
  context.onStop(() => {
    leaveLine();
    supervision.end();
    lastPart?.release();
  });

  await first;
  // The calibration is a file of the camera, so a new one brings this device no params.
  const followCalibration = (): void => {
    if (signal.aborted || !calibration.hasChanged(cameraId())) return;
    ready = warmed(load(params));
    // Each part is rejected with the failure as its reason.
    ready.catch(() => undefined);
  };
  context.onStop(actors.onStatus(followCalibration));
  followCalibration();
  context.onParams(async (edited) => {
    const program = await load(edited);
    if (edited.camera !== params.camera) {
      lastPart?.release();
      lastPart = undefined;
    }
    params = edited;
    ready = warmed(program);
    warnOfCamera();
  });

  return [
    handle(GetSentText, (frame) => (frame === lastPart ? lastSentText : undefined)),
    handle(GetNewestFrame, () => {
      const inMotion = params.trigger === 'at-rest' && rest.isMoving;
      const frame = (inMotion ? lastPart : undefined) ?? newest.of(cameraId() ?? '')?.frame;
      if (frame) return frame.retain();
      throw new StationError('unavailable', NO_IMAGE_YET);
    }),
  ];
}
