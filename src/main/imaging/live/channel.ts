import { hasRights } from '../../../shared/contract/call.ts';
import { describeProblems, fieldProblems, StationError } from '../../../shared/errors.ts';
import { encodePacket, ViewerMessage } from '../../../shared/frames.ts';
import type { Link, LinkMessage } from '../../../shared/link.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Actors } from '../../core/actors/actors.ts';
import type { Caller } from '../../core/calls/caller.ts';
import { cameraStatus } from '../camera/status.ts';
import { View, type Viewer, type ViewRequest } from './view.ts';

const MAX_VIEWS = 32;
const MAX_MESSAGE_LENGTH = 4096;

type Station = Pick<Viewer, 'newest' | 'previews' | 'codecs'> & { actors: Actors };

/** Serves one link of the frames channel, as `shared/frames.ts` describes it. */
export function serveFrames(link: Link, caller: Caller, { actors, ...station }: Station): void {
  const views = new Map<number, View>();
  const viewer: Viewer = {
    ...station,
    encoding: caller.local ? 'raw' : 'jpeg',
    checkRights: () => checkRights(caller),
    send: (header, payload) => link.send(encodePacket(header, payload)),
  };

  const open = (request: ViewRequest): void => {
    const isNew = !views.has(request.view);
    if (isNew && views.size >= MAX_VIEWS) {
      throw new StationError(
        'too_large',
        phrase('view.too-many', 'A link carries {count} views at most. Close one.', {
          count: MAX_VIEWS,
        }),
      );
    }
    const view = views.get(request.view) ?? new View(request, viewer);
    views.set(request.view, view);
    view.change(request);
    // The view stays open whatever these say: the rights or the camera may yet come.
    checkRights(caller);
    const isInspection = actors
      .statuses()
      .some(({ id, kind }) => id === request.deviceId && kind === 'inspection');
    const hasImage = station.newest.of(request.deviceId) !== undefined;
    if (isNew && !isInspection && !hasImage) cameraStatus(actors, request.deviceId);
  };

  const obey = async (message: ViewerMessage): Promise<void> => {
    if (message.op === 'authorize') return caller.present(message.token);
    const view = views.get(message.view);
    if (message.op === 'view') open(message);
    else if (message.op === 'close') {
      view?.close();
      views.delete(message.view);
    } else if (!view) throw new StationError('not_found', `View ${message.view} is not open.`);
    else if (message.op === 'credit') view.addCredit();
    else if (message.op === 'freeze') view.freeze(message.frozen);
    else await view.snapshot();
  };

  const hear = async (text: LinkMessage): Promise<void> => {
    let message: ViewerMessage | undefined;
    try {
      message = parseMessage(text);
      await obey(message);
    } catch (error) {
      const about = {
        view: message && 'view' in message ? message.view : null,
        op: message?.op ?? null,
      };
      viewer.send({ kind: 'error', ...about, error: StationError.from(error).toBody() });
    }
  };

  const stopHearing = link.onMessage((text) => void hear(text));
  const stopWatching = station.newest.arrived.on((deviceId) => {
    for (const view of views.values()) if (view.deviceId === deviceId) view.update();
  });
  // A camera that waits for a trigger would not show its last image to a new user.
  const stopFollowing = caller.onChange(() => {
    for (const view of views.values()) view.update();
  });
  link.onClose(() => {
    stopFollowing();
    stopHearing();
    stopWatching();
    for (const view of views.values()) view.close();
    views.clear();
  });
}

function checkRights({ role }: Caller): void {
  if (!hasRights(role, 'viewer'))
    throw new StationError('unauthorized', phrase('view.sign-in', 'Sign in to see images.'));
}

function parseMessage(text: LinkMessage): ViewerMessage {
  const invalid = (why: string): StationError =>
    new StationError('invalid_input', `The frames channel cannot use this message. ${why}`);
  if (typeof text !== 'string' || text.length > MAX_MESSAGE_LENGTH) {
    throw invalid(`Send JSON text of ${MAX_MESSAGE_LENGTH} characters at most.`);
  }
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw invalid('It is not JSON.');
  }
  const { data, error } = ViewerMessage.safeParse(json);
  if (error) throw invalid(describeProblems(fieldProblems(error)));
  return data;
}
