import { type Image, pixelFormats } from '../../sdk.ts';

const STATUS = { frame: 0x0001, missed: 0x0110, actorError: 0x0130 };

function headed(status: number, meta: Uint8Array, ...rest: Uint8Array[]): Buffer {
  const head = Buffer.alloc(8);
  head.writeUInt16LE(status, 0);
  head.writeUInt32LE(meta.length, 4);
  return Buffer.concat([head, meta, ...rest]);
}

/** One channel: grey, or interleaved RGB. It copies the pixels. */
export function frameMessage({ width, height, format, data }: Image, missed: number): Buffer {
  const { channels, bits } = pixelFormats[format];
  const meta = Buffer.from(JSON.stringify({ hash: null, missed_frames: Math.min(missed, 255) }));
  const shape = Buffer.from([1, 0, channels, bits > 8 ? 1 : 0, ...new Array(8).fill(0)]);
  shape.writeUInt32LE(width, 4);
  shape.writeUInt32LE(height, 8);
  return headed(STATUS.frame, meta, shape, data);
}

export function missedMessage(count: number): Buffer {
  const meta = Buffer.alloc(2);
  meta.writeUInt16LE(Math.min(count, 0xffff));
  return headed(STATUS.missed, meta);
}

export function actorErrorMessage(): Buffer {
  return headed(STATUS.actorError, Buffer.alloc(0));
}
