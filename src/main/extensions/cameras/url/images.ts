import type { IncomingMessage } from 'node:http';
import { type Phrase, phrase, phraseOfError, StationError } from '../../../sdk.ts';
import { Backlog } from './backlog.ts';
import { Body } from './body.ts';
import { openUrl } from './request.ts';
import type { SignIn } from './sign-in.ts';

/** Times are by `performance.now()`. */
export interface Receiver {
  /** `cachedSeconds` is null unless a cache on the way has said how long it had the image. */
  onSnapshot(bytes: Uint8Array, requestedAt: number, cachedSeconds: number | null): void;
  onStream(): void;
  /** Images of a stream, oldest first. None of them arrived before `notBefore`. */
  onImages(images: Uint8Array[], notBefore: number): void;
  /** An image of a stream broke off. */
  onBroken(): void;
}

const NETWORK_PROBLEMS: Record<string, Phrase> = {
  ECONNREFUSED: phrase(
    'url-camera.refused',
    'It refused the connection. Check the address and port.',
  ),
  ECONNRESET: phrase('url-camera.reset', 'The connection broke.'),
  ENOTFOUND: phrase('url-camera.unknown-host', 'Its host name is unknown. Check the URL.'),
  EHOSTUNREACH: phrase(
    'url-camera.host-unreachable',
    'It cannot be reached. Check the cable and the address.',
  ),
  ENETUNREACH: phrase(
    'url-camera.network-unreachable',
    'Its network cannot be reached. Check the cable and the address.',
  ),
};

const WEB_PAGE = phrase(
  'url-camera.web-page',
  'It sent a web page. Give the URL of its snapshot or its MJPEG stream.',
);

/**
 * Makes one request and passes on its images: one for a snapshot, or a stream's until it ends.
 * Each must be complete within the timeout, so a camera that dribbles bytes counts as silent.
 */
export async function receiveImages(
  { url, signIn, timeoutMs }: { url: string; signIn: SignIn; timeoutMs: number },
  receiver: Receiver,
  cancelled: AbortSignal,
): Promise<void> {
  const request = new AbortController();
  const abort = (): void => request.abort();
  const watchdog = setTimeout(abort, timeoutMs);
  const backlog = new Backlog();
  cancelled.addEventListener('abort', abort);
  try {
    const requestedAt = performance.now();
    const response = await openUrl(url, signIn, request.signal);
    const { age = '', 'content-type': type = '' } = response.headers;
    if (/^text\/html/i.test(type)) throw new StationError('invalid_input', WEB_PAGE);
    // A body that has no stated length ends without an error when it is cut off, hence the checks.
    request.signal.throwIfAborted();
    const snapshot = await readBody(response, receiver, { backlog, watchdog });
    request.signal.throwIfAborted();
    if (snapshot)
      receiver.onSnapshot(snapshot, requestedAt, /^\d+$/.test(age) ? Number(age) : null);
  } catch (error) {
    if (request.signal.aborted) {
      throw new StationError(
        'timeout',
        phrase('url-camera.timeout', 'No image came within {ms} ms.', { ms: timeoutMs }),
      );
    }
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new StationError('unavailable', NETWORK_PROBLEMS[code] ?? phraseOfError(error));
  } finally {
    clearTimeout(watchdog);
    backlog.close();
    cancelled.removeEventListener('abort', abort);
    abort();
  }
}

/**
 * Resolves with a snapshot, or passes on a stream's images until it ends. A stream also ends, to be
 * opened anew, when it cannot catch up with the camera.
 */
async function readBody(
  response: IncomingMessage,
  receiver: Receiver,
  { backlog, watchdog }: { backlog: Backlog; watchdog: NodeJS.Timeout },
): Promise<Uint8Array | undefined> {
  const body = new Body(response.headers, () => receiver.onStream());
  let anyImage = false;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if (body.isStream && backlog.isStuck) return undefined;
    backlog.noteRead();
    const { images, broken } = body.push(chunk);
    if (images.length > 0) watchdog.refresh();
    if (!body.isStream) continue;
    for (let left = broken; left > 0; left--) receiver.onBroken();
    if (images.length === 0) continue;
    anyImage = true;
    receiver.onImages(images, backlog.emptyAt);
  }
  if (!body.isStream) return body.snapshot();
  if (anyImage) return undefined;
  throw new StationError(
    'unavailable',
    phrase('url-camera.empty-stream', 'Its stream ended without a JPEG image.'),
  );
}
