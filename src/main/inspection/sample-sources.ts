import type { InputOf } from '../../shared/contract/index.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { Transfers } from '../core/files/transfers.ts';
import type { Resolved } from '../core/services/token.ts';
import { geometryOf, isCameraType, type SensorGeometry } from '../imaging/camera/geometry.ts';
import type { Frame } from '../imaging/frame.ts';
import { Newest } from '../imaging/live/newest.ts';
import { Active } from '../recipes/active-recipe.ts';
import { specIn, viewIn } from './camera-view.ts';
import { GetNewestFrame, GetSentText, NO_IMAGE_YET } from './device.ts';
import { Known } from './known.ts';
import type { Held } from './sample.ts';
import type { InspectionDraft } from './sample-draft.ts';
import { frameIn, storedFrame, storedNeeds, storedPart } from './stored.ts';

export const sourceNeeds = {
  ...storedNeeds,
  active: Active,
  known: Known,
  newest: Newest,
  transfers: Transfers,
};
type Parts = Resolved<typeof sourceNeeds>;

const NO_CAMERA_RUNS = phrase(
  'inspection.no-camera-runs',
  'That camera is not running. Open a stored image or a file instead.',
);
const WHICH_CAMERA = phrase(
  'inspection.which-camera',
  'Several cameras are running. Choose the one whose image you want.',
);
const ONE_SOURCE = phrase(
  'inspection.one-source',
  'Give only one of a stored image, an upload and a camera.',
);

export const nameOf = (ref: string): string =>
  ref.replace(/^result:/, 'Result ').replace(/^\w+:/, '');

export const fromCamera = (
  frame: Frame,
  takenWith: Held['takenWith'],
  sentText?: string,
): Held => ({
  frame,
  image: null,
  name: frame.label ?? new Date(frame.capturedAt).toISOString(),
  takenWith,
  part: { time: frame.capturedAt, sentText },
});

/** The one that is asked for, or else the inspection's own, or else the only one. */
export function runningCamera({ actors }: Parts, asked?: string, own?: string): string {
  const running = actors.statuses().flatMap(({ id, kind }) => (kind === 'camera' ? id : []));
  const found = running.find((id) => id === (asked ?? own));
  if (found) return found;
  const [only, ...others] = running;
  if (asked || !only) throw new StationError('unavailable', NO_CAMERA_RUNS);
  if (others.length > 0) throw new StationError('conflict', WHICH_CAMERA);
  return only;
}

/** Undefined unless the running camera is of the same type as `own`, so that their settings compare. */
export async function runningGeometry(
  parts: Parts,
  cameraId: string,
  own: string | undefined,
): Promise<SensorGeometry | undefined> {
  const camera = await specIn(parts, { devices: parts.active.running }, cameraId);
  if (!camera || !own || !isCameraType(camera.type)) return undefined;
  const isAlike = parts.catalog.findDevice(own).device.type === camera.type.type;
  return isAlike ? geometryOf(camera.type.settingsOf(camera.params)) : undefined;
}

/** While the scene moves, an inspection of parts at rest has a better one: that of its last part. */
async function latestOf(parts: Parts, cameraId: string): Promise<Frame> {
  const { active, actors, newest } = parts;
  for (const { id: deviceId, kind, state } of actors.statuses()) {
    if (kind !== 'inspection' || state !== 'running') continue;
    const view = await viewIn(parts, { devices: active.running }, deviceId);
    if (view?.cameraId === cameraId) return actors.ask(GetNewestFrame, null, { deviceId });
  }
  const frame = newest.of(cameraId)?.frame;
  if (frame) return frame.retain();
  throw new StationError('unavailable', NO_IMAGE_YET);
}

/** The image that a call asks for. The caller releases its frame. No camera is triggered or written to. */
export async function imageToHold(
  parts: Parts,
  draft: InspectionDraft,
  { deviceId, image, upload, camera }: InputOf<'inspection.takeSample'>,
): Promise<Held> {
  if ([image, upload, camera].filter(Boolean).length > 1)
    throw new StationError('invalid_input', ONE_SOURCE);
  const view = await draft.view();
  const takenWith = view && geometryOf(view.settings);
  if (image) {
    const name = parts.known.find(deviceId, image)?.name ?? nameOf(image);
    const part = await storedPart(parts, image);
    const frame = await storedFrame(parts, image, name, view?.bitDepth);
    return { frame, image, name, takenWith, part };
  }
  if (upload) {
    const { path, name } = parts.transfers.get(upload);
    return {
      frame: await frameIn(parts, path, name, view?.bitDepth),
      image: null,
      name,
      takenWith,
    };
  }
  if (draft.runs && !camera) {
    const frame = await parts.actors.ask(GetNewestFrame, null, { deviceId });
    // An inspection that has stopped meanwhile has no last part.
    const sent = await parts.actors.ask(GetSentText, frame, { deviceId }).catch(() => undefined);
    return fromCamera(frame, takenWith, sent);
  }

  const cameraId = runningCamera(parts, camera, view?.cameraId);
  const geometry = await runningGeometry(parts, cameraId, view?.cameraId);
  return fromCamera(await latestOf(parts, cameraId), geometry ?? takenWith);
}
