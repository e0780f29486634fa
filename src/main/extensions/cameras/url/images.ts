import type { IncomingMessage } from 'node:http';
import { reasonOf, StationError } from '../../../sdk.ts';
import { imageTooLarge, JpegSplitter, MAX_IMAGE_BYTES } from './mjpeg.ts';
import { openUrl } from './request.ts';

export interface Receiver {
  onImage(bytes: Uint8Array, from: 'snapshot' | 'stream'): void;
  /** An image of a stream broke off. */
  onBroken(): void;
}

const NETWORK_PROBLEMS: Record<string, string> = {
  ECONNREFUSED: 'It refused the connection. Check the address and port.',
  ECONNRESET: 'The connection broke.',
  ENOTFOUND: 'Its host name is unknown. Check the URL.',
  EHOSTUNREACH: 'It cannot be reached. Check the cable and the address.',
  ENETUNREACH: 'Its network cannot be reached. Check the cable and the address.',
};

/**
 * Makes one request and passes on its images: one for a snapshot, or a stream's until it ends.
 * Each must be complete within the timeout, so a camera that dribbles bytes counts as silent.
 */
export async function receiveImages(
  { url, timeoutMs }: { url: string; timeoutMs: number },
  receiver: Receiver,
  closing: AbortSignal,
): Promise<void> {
  closing.throwIfAborted();
  const request = new AbortController();
  const abort = (): void => request.abort();
  const watchdog = setTimeout(abort, timeoutMs);
  closing.addEventListener('abort', abort);
  try {
    const response = await openUrl(url, request.signal);
    const type = response.headers['content-type'] ?? '';
    if (/^(multipart\/|video\/x-m(otion-)?jpe?g)/i.test(type)) {
      await readStream(response, receiver, watchdog);
    } else if (/^text\/html/i.test(type)) {
      const advice = 'Give the URL of its snapshot or its MJPEG stream.';
      throw new StationError('invalid_input', `It sent a web page. ${advice}`);
    } else receiver.onImage(await readSnapshot(response), 'snapshot');
    // A body that has no stated length ends without an error when it is cut off.
    request.signal.throwIfAborted();
  } catch (error) {
    if (request.signal.aborted) {
      throw new StationError('timeout', `No image came within ${timeoutMs} ms.`);
    }
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new StationError('unavailable', NETWORK_PROBLEMS[code] ?? reasonOf(error));
  } finally {
    clearTimeout(watchdog);
    closing.removeEventListener('abort', abort);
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

async function readStream(
  response: IncomingMessage,
  receiver: Receiver,
  watchdog: NodeJS.Timeout,
): Promise<void> {
  const splitter = new JpegSplitter();
  let anyImage = false;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    const newest = splitter.push(chunk).at(-1);
    for (; splitter.broken > 0; splitter.broken--) receiver.onBroken();
    if (!newest) continue;
    anyImage = true;
    watchdog.refresh();
    receiver.onImage(newest, 'stream');
  }
  if (!anyImage) throw new StationError('unavailable', 'Its stream ended without a JPEG image.');
}
