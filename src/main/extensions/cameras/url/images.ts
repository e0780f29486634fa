import type { IncomingMessage } from 'node:http';
import { type Phrase, phrase, phraseOfError, StationError } from '../../../sdk.ts';
import { Backlog } from './backlog.ts';
import { imageTooLarge, JpegSplitter, MAX_IMAGE_BYTES } from './mjpeg.ts';
import { openUrl } from './request.ts';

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
  { url, timeoutMs }: { url: string; timeoutMs: number },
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
    const response = await openUrl(url, request.signal);
    const { age = '', 'content-type': type = '' } = response.headers;
    if (/^text\/html/i.test(type)) throw new StationError('invalid_input', WEB_PAGE);
    // A body that has no stated length ends without an error when it is cut off, hence the checks.
    if (/^(multipart\/|video\/x-m(otion-)?jpe?g)/i.test(type)) {
      request.signal.throwIfAborted();
      receiver.onStream();
      await readStream(response, receiver, { backlog, watchdog });
      request.signal.throwIfAborted();
    } else {
      const bytes = await readSnapshot(response);
      request.signal.throwIfAborted();
      receiver.onSnapshot(bytes, requestedAt, /^\d+$/.test(age) ? Number(age) : null);
    }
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

async function readSnapshot(response: IncomingMessage): Promise<Uint8Array> {
  if (Number(response.headers['content-length']) > MAX_IMAGE_BYTES) throw imageTooLarge();
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > MAX_IMAGE_BYTES) throw imageTooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Also ends, to be opened anew, when it cannot catch up with the camera. */
async function readStream(
  response: IncomingMessage,
  receiver: Receiver,
  { backlog, watchdog }: { backlog: Backlog; watchdog: NodeJS.Timeout },
): Promise<void> {
  const splitter = new JpegSplitter();
  let anyImage = false;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if (backlog.isStuck) return;
    backlog.noteRead();
    const images = splitter.push(chunk);
    for (; splitter.broken > 0; splitter.broken--) receiver.onBroken();
    if (images.length === 0) continue;
    anyImage = true;
    watchdog.refresh();
    receiver.onImages(images, backlog.emptyAt);
  }
  if (!anyImage) {
    throw new StationError(
      'unavailable',
      phrase('url-camera.empty-stream', 'Its stream ended without a JPEG image.'),
    );
  }
}
