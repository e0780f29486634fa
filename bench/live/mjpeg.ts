import { createServer, type Server } from 'node:http';
import sharp from 'sharp';
import type { Actors, Frame } from '../../src/main/sdk.ts';
import { sdk } from '../built.ts';

/** A browser shows a part once the next has begun, so that is sent along with it. */
const NEXT_PART = '\r\n--frame\r\nContent-Type: image/jpeg\r\n\r\n';

/** The usual way: whole frames as JPEG. It is no straw man: it skips to the newest and never queues. */
export function serveMjpeg(actors: Actors): Server {
  return createServer((request, response) => {
    const deviceId = request.url?.slice(1);
    if (!deviceId) return void response.setHeader('content-type', 'text/html').end('<body>');
    let [newest, isSending]: [Frame | undefined, boolean] = [undefined, false];
    const send = async (): Promise<void> => {
      isSending = true;
      while (newest) {
        const frame = newest;
        newest = undefined;
        const { width, height, data } = frame.image;
        const raw = { width, height, channels: 1 } as const;
        const jpeg = await sharp(data, { raw })
          .toColourspace('b-w')
          .jpeg({ quality: 80, optimiseCoding: false })
          .toBuffer();
        frame.release();
        response.write(jpeg);
        await new Promise((resolve) => response.write(NEXT_PART, resolve));
      }
      isSending = false;
    };
    const offer = (frame: Frame): void => {
      newest?.release();
      newest = frame.retain();
      if (!isSending) void send();
    };
    response.writeHead(200, { 'content-type': 'multipart/x-mixed-replace; boundary=frame' });
    response.write(NEXT_PART);
    response.on('close', actors.subscribe(sdk.CameraFrames, offer, { deviceId }));
  }).listen(0, '127.0.0.1');
}
