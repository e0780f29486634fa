import { once } from 'node:events';
import { createServer } from 'node:http';
import sharp from 'sharp';
import { onTestFinished } from 'vitest';

export const streamHead = { 'content-type': 'multipart/x-mixed-replace; boundary="--x"' };
export const part = (bytes) =>
  Buffer.concat([Buffer.from('\n--x\nContent-Type: image/jpeg\n\n'), bytes]);

export const jpeg = (width, grey = 128) =>
  sharp({ create: { width, height: 8, channels: 3, background: { r: grey, g: grey, b: grey } } })
    .jpeg()
    .toBuffer();

let exposures = 0;

/** The same picture in other bytes, as a sensor's noise gives. The number goes into a comment. */
export function exposed(bytes) {
  const comment = Buffer.from(`\xff\xfe\x00\x0a${String(++exposures).padStart(8)}`, 'latin1');
  return Buffer.concat([bytes.subarray(0, 2), comment, bytes.subarray(2)]);
}

/** Returns its host and port. */
export async function serve(answer) {
  const server = createServer(answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `127.0.0.1:${server.address().port}`;
}

/** Answers with a stream of what `next` gives, at 25 frames/s. */
export function stream(response, next) {
  response.writeHead(200, streamHead);
  const timer = setInterval(() => response.write(part(next())), 40);
  response.on('close', () => clearInterval(timer));
}
