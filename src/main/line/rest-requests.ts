import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { Actors } from '../core/actors/actors.ts';
import { GetCameraState } from '../imaging/camera/messages.ts';
import type { Frame } from '../imaging/frame.ts';
import type { Working } from './crew.ts';
import type { JudgedPart } from './line.ts';

const NOT_AT_REST = phrase(
  'line.not-at-rest',
  'No part came to rest in front of the camera, so nothing was inspected. Try again when it lies still.',
);

/** Begins a part with the image that this camera has just sent. */
type Begin = (cameraId: string, frame: Frame) => Promise<JudgedPart>;

interface Request {
  watchers: Working[];
  begin(cameraId: string, frame: Frame): void;
}

/** Those that inspect parts at rest, and whose camera sends frames by itself, so that rest can be seen. */
export async function restWatchersOf(crew: Working[], actors: Actors): Promise<Working[]> {
  const atRest = crew.filter(({ setup }) => setup.params.trigger === 'at-rest');
  const streams = await Promise.all(
    atRest.map(({ setup }) =>
      actors.ask(GetCameraState, null, { deviceId: setup.cameraId }).then(
        ({ waiting }) => waiting === null,
        // The part is then rejected with the camera's fault as its reason.
        () => false,
      ),
    ),
  );
  return atRest.filter((_, at) => streams[at]);
}

/** Requests to inspect the part as soon as it lies still. */
export class RestRequests {
  readonly #waiting = new Set<Request>();

  /** Rejects, with no part begun, if the scene is not still within the inspections' timeout. */
  add(watchers: Working[], begin: Begin): Promise<JudgedPart> {
    const { promise, resolve, reject } = Promise.withResolvers<JudgedPart>();
    const patienceMs = Math.max(...watchers.map(({ setup }) => setup.params.timeout_ms));
    const timer = setTimeout(() => {
      this.#waiting.delete(request);
      reject(new StationError('unavailable', NOT_AT_REST));
    }, patienceMs).unref();
    const request: Request = {
      watchers,
      begin(cameraId, frame) {
        clearTimeout(timer);
        begin(cameraId, frame).then(resolve, reject);
      },
    };
    this.#waiting.add(request);
    return promise;
  }

  /** Call it once the inspectors have seen the frame. True if it has become a request's part. */
  offer(cameraId: string, frame: Frame): boolean {
    const request = [...this.#waiting].find(
      ({ watchers }) =>
        watchers.some(({ setup }) => setup.cameraId === cameraId) &&
        watchers.every(({ inspector }) => !inspector.isMoving()),
    );
    if (!request) return false;
    this.#waiting.delete(request);
    request.begin(cameraId, frame);
    return true;
  }
}
