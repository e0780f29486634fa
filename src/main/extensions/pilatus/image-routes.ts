import { PassThrough } from 'node:stream';
import type { WebSocket } from 'ws';
import {
  CameraFrames,
  type Frame,
  StationError,
  type Unsubscribe,
  unsubscribeAll,
} from '../../sdk.ts';
import { CameraLosses, type RawRequest, type RawResponse, type RawRoute } from '../../unstable.ts';
import { findDevice, isCamera, isEmulation } from './devices.ts';
import { actorErrorMessage, frameMessage, missedMessage } from './framing.ts';
import type { Parts } from './parts.ts';
import { attachment, json, Refusal, route } from './wire.ts';

const PATIENCE_MS = 10_000;
const VIEWER = `<!doctype html><html lang="en"><title>Sightline</title>
<meta http-equiv="refresh" content="0; url=/#/run"><a href="/#/run">Live images</a></html>`;

interface Subscriber {
  onFrame(frame: Frame): void;
  /** The device has failed, or has left the active recipe. */
  onEnd(failed: boolean): void;
}

const isGrey = ({ image }: Frame): boolean => image.format === 'Mono8';

/** Throws unless the request's camera runs. */
function cameraOf(
  { actors, newest }: Parts,
  request: RawRequest,
): { id: string; subscribe(subscriber: Subscriber): Unsubscribe } {
  const device = findDevice(actors, request, isCamera);
  const { id, name, state, reason } = device;
  if (state === 'failed')
    throw new StationError('unknown_device', `${name} is not running. ${reason}`);
  return {
    id,
    subscribe({ onFrame, onEnd }) {
      const current = isEmulation(device) ? newest.of(id)?.frame : undefined;
      if (current) onFrame(current);
      return unsubscribeAll(
        actors.subscribe(CameraFrames, onFrame, { deviceId: id }),
        actors.onStatus(() => {
          const now = actors.statuses().find((other) => other.id === id)?.state ?? 'stopped';
          if (now === 'failed' || now === 'stopped') onEnd(now === 'failed');
        }),
      );
    },
  };
}

async function nextPng(parts: Parts, request: RawRequest, greyOnly: boolean): Promise<RawResponse> {
  const { promise, resolve, reject } = Promise.withResolvers<Frame>();
  let taken: Frame | undefined;
  const stop = cameraOf(parts, request).subscribe({
    onFrame(frame) {
      taken ??= frame.retain();
      resolve(taken);
    },
    onEnd: () => reject(new StationError('unknown_device', 'The camera has stopped.')),
  });
  const timer = setTimeout(
    reject,
    PATIENCE_MS,
    new StationError('timeout', 'No image came. Trigger the camera.'),
  );
  try {
    const frame = await promise;
    if (greyOnly && !isGrey(frame))
      throw new Refusal(400, `The image is ${frame.image.format}, not Mono8.`);
    return attachment('image.png', await parts.codecs.encodePng(frame.image));
  } finally {
    stop();
    clearTimeout(timer);
    taken?.release();
  }
}

function frameIntervals(parts: Parts, request: RawRequest): RawResponse {
  const events = new PassThrough();
  let last: number | undefined;
  const stop = cameraOf(parts, request).subscribe({
    onFrame(frame) {
      if (!isGrey(frame)) return;
      if (last !== undefined && !events.writableNeedDrain)
        events.write(`data: ${Math.round(frame.exposedAt - last)}\n\n`);
      last = frame.exposedAt;
    },
    onEnd: () => end(),
  });
  const end = (): void => {
    stop();
    events.end();
  };
  request.signal.addEventListener('abort', end);
  events.write(':\n\n');
  return { type: 'text/event-stream', body: events };
}

/** A client that is still receiving a frame misses the next ones, and is told how many. */
function stream(parts: Parts, request: RawRequest, greyOnly: boolean): (socket: WebSocket) => void {
  const camera = cameraOf(parts, request);
  return (socket) => {
    let missed = 0;
    const stopFrames = camera.subscribe({
      onFrame(frame) {
        if (greyOnly && !isGrey(frame)) return;
        if (socket.bufferedAmount > 0) return void missed++;
        socket.send(frameMessage(frame.image, missed));
        missed = 0;
      },
      onEnd(failed) {
        if (failed && !greyOnly) socket.send(actorErrorMessage());
        socket.close();
      },
    });
    const onLosses = (losses: { failed: number; missed: number }): void => {
      if (greyOnly || socket.bufferedAmount > 0) missed += losses.failed + losses.missed;
      else socket.send(missedMessage(losses.failed + losses.missed));
    };
    socket.on(
      'close',
      unsubscribeAll(
        stopFrames,
        parts.actors.subscribe(CameraLosses, onLosses, { deviceId: camera.id }),
      ),
    );
  };
}

export function imageRoutes(parts: Parts): RawRoute[] {
  const cameras = (): RawResponse =>
    json(
      parts.actors
        .statuses()
        .filter(isCamera)
        .map(({ id }) => id),
    );
  return [
    route('GET /image', 'viewer', (request) => nextPng(parts, request, false)),
    route('GET /image/:device_id/single', 'viewer', (request) => nextPng(parts, request, true)),
    route('GET /image/:device_id/frame_intervals', 'viewer', (request) =>
      frameIntervals(parts, request),
    ),
    route('GET /image/viewer', 'anyone', () => ({
      type: 'text/html; charset=utf-8',
      body: VIEWER,
    })),
    ...['subscribe', 'stream', 'stream/localizable'].flatMap((kind): RawRoute[] => [
      route(`GET /image/list/${kind}`, 'viewer', cameras),
      {
        socket: `/api/image/${kind}`,
        role: 'viewer',
        accept: (request) => stream(parts, request, kind !== 'subscribe'),
      },
    ]),
  ];
}
