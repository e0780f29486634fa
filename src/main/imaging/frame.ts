import { StationError } from '../../shared/errors.ts';
import { token } from '../core/services/token.ts';
import { byteLengthOf, type Image, type ImageShape } from './image.ts';

export interface FrameOrigin {
  /**
   * The earliest time at which the exposure can have begun, by `performance.now()`. No part that was
   * triggered later is judged on this frame. The default is now, which suits only a camera that
   * takes its frame from the pool before it exposes.
   */
  exposedAt?: number;
  /** The number that the camera gave the frame. */
  frameId?: number | undefined;
  /** What the frame shows, such as a file's name. */
  label?: string | undefined;
  /** The format in which the camera sent it, if that is not the image's. */
  cameraFormat?: string;
}

/**
 * An image in shared memory that threads read without a copy. The memory is used again after the
 * last `release`, so `retain` a frame to keep it past the call that handed it to you.
 */
export class Frame {
  readonly image: Image;
  readonly label: string | undefined;
  readonly cameraFormat: string;
  /** The number that the camera gave it, if it gives any. */
  readonly frameId: number | null;
  /**
   * Which of the station's triggers to this connection made it, counted from 1. Null for a frame that
   * nobody asked for. The station sets it before anyone else sees the frame.
   */
  trigger: number | null = null;
  /** The earliest start of its exposure, by `performance.now()`, which never jumps. */
  readonly exposedAt: number;
  /** The same moment in milliseconds since 1970. */
  readonly capturedAt: number;
  readonly #recycle: () => void;
  #holders = 1;

  constructor(image: Image, origin: FrameOrigin, recycle: () => void) {
    this.image = image;
    this.label = origin.label;
    this.frameId = origin.frameId ?? null;
    this.cameraFormat = origin.cameraFormat ?? image.format;
    this.exposedAt = origin.exposedAt ?? performance.now();
    this.capturedAt = Math.round(Date.now() - (performance.now() - this.exposedAt));
    this.#recycle = recycle;
  }

  retain(): this {
    if (this.#holders === 0) throw new Error('A frame was retained after its last release.');
    this.#holders++;
    return this;
  }

  release(): void {
    if (this.#holders === 0) throw new Error('A frame was released once too often.');
    if (--this.#holders === 0) this.#recycle();
  }
}

const MIB = 2 ** 20;

/** Recycles the memory of frames, and bounds it. */
export class FramePool {
  /** Frames that have not been released. */
  inUse = 0;
  /** How many frames were refused for lack of room. */
  turnedAway = 0;
  readonly #limits: { bytes: number; spareBytes: number };
  /** The longest unused first. */
  readonly #spare: SharedArrayBuffer[] = [];
  #usedBytes = 0;
  #spareBytes = 0;

  /** The default has room for two of the largest images. */
  constructor(limits = { bytes: 4096 * MIB, spareBytes: 256 * MIB }) {
    this.#limits = limits;
  }

  /** A frame to be filled: its pixels are whatever was there before. Throws `busy` when full. */
  take(shape: ImageShape, origin: FrameOrigin = {}): Frame {
    const length = byteLengthOf(shape);
    // Few sizes, so that a changing region finds its buffers again.
    const size = 2 ** Math.ceil(Math.log2(Math.max(length, 4096)));
    if (this.#usedBytes + size > this.#limits.bytes) {
      this.turnedAway++;
      const full = `Images fill the ${this.#limits.bytes / MIB} MiB set aside for them.`;
      throw new StationError('busy', `${full} Release frozen views or use smaller images.`);
    }
    const buffer = this.#reuse(size) ?? new SharedArrayBuffer(size);
    this.#usedBytes += size;
    this.inUse++;
    const { width, height, format } = shape;
    const image = { width, height, format, data: new Uint8Array(buffer, 0, length) };
    return new Frame(image, origin, () => this.#recycle(buffer));
  }

  copy(image: Image, origin: FrameOrigin = {}): Frame {
    const frame = this.take(image, origin);
    // On shared memory, `set` copies word by word.
    Buffer.prototype.copy.call(image.data, frame.image.data);
    return frame;
  }

  #reuse(size: number): SharedArrayBuffer | undefined {
    const place = this.#spare.findLastIndex(({ byteLength }) => byteLength === size);
    if (place < 0) return undefined;
    this.#spareBytes -= size;
    return this.#spare.splice(place, 1)[0];
  }

  #recycle(buffer: SharedArrayBuffer): void {
    this.inUse--;
    this.#usedBytes -= buffer.byteLength;
    this.#spareBytes += buffer.byteLength;
    this.#spare.push(buffer);
    while (this.#spareBytes > this.#limits.spareBytes) {
      this.#spareBytes -= this.#spare.shift()?.byteLength ?? 0;
    }
  }
}

export const Frames = token<FramePool>('Frames');
