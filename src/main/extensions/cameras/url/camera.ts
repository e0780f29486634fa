import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CameraConnection,
  type CameraHost,
  type CameraReading,
  Codecs,
  DeviceOffline,
  type FramePool,
  Frames,
  reasonOf,
} from '../../../sdk.ts';
import { type Receiver, receiveImages } from './images.ts';
import { publicNameOf } from './request.ts';

export interface Source {
  url: string;
  intervalMs: number;
  timeoutMs: number;
}

const MAX_DAMAGED_IN_A_ROW = 5;
/** How long the warning about a damaged image stays. */
const WARNING_MS = 60_000;

export async function connectUrl(source: Source, host: CameraHost): Promise<CameraConnection> {
  const { services } = host;
  return new UrlCamera(source, host, await services.get(Codecs), await services.get(Frames));
}

class UrlCamera implements CameraConnection, Receiver {
  readonly #source: Source;
  readonly #host: CameraHost;
  readonly #codecs: Codecs;
  readonly #frames: FramePool;
  #polls = true;
  /** An image that comes while another is being decoded takes the place of any that waits. */
  #waiting: { bytes: Uint8Array; receivedAt: number } | undefined;
  #decoding: Promise<void> | undefined;
  #damaged = { inARow: 0, inAll: 0, lastAt: -Infinity };

  constructor(source: Source, host: CameraHost, codecs: Codecs, frames: FramePool) {
    this.#source = source;
    this.#host = host;
    this.#codecs = codecs;
    this.#frames = frames;
  }

  read(): CameraReading {
    const frameIntervalMs = this.#polls ? this.#source.intervalMs : null;
    return { features: [], commands: [], waiting: null, frameIntervalMs };
  }

  startStream(): void {
    this.#receive().catch((error: unknown) => this.#lose(reasonOf(error)));
  }

  onImage(bytes: Uint8Array, from: 'snapshot' | 'stream'): void {
    if (this.#polls !== (from === 'snapshot')) {
      this.#polls = !this.#polls;
      this.#host.changed();
    }
    this.#waiting = { bytes, receivedAt: performance.now() };
    this.#decoding ??= this.#decodeAll();
  }

  onBroken(): void {
    this.#skip('It broke off.');
  }

  async #receive(): Promise<never> {
    const { signal } = this.#host;
    for (;;) {
      const due = performance.now() + this.#source.intervalMs;
      await receiveImages(this.#source, this, signal);
      await this.#decoding;
      await sleep(Math.max(0, due - performance.now()), null, { signal });
    }
  }

  async #decodeAll(): Promise<void> {
    for (let next = this.#waiting; next; next = this.#waiting) {
      this.#waiting = undefined;
      try {
        const image = await this.#codecs.decode(next.bytes, this.#host.signal);
        this.#host.deliver(this.#frames.copy(image, { exposedAt: next.receivedAt }));
        this.#damaged.inARow = 0;
        if (performance.now() - this.#damaged.lastAt > WARNING_MS) this.#host.warn([]);
      } catch (error) {
        this.#skip(reasonOf(error));
      }
    }
    this.#decoding = undefined;
  }

  #skip(why: string): void {
    const { inARow, inAll } = this.#damaged;
    this.#damaged = { inARow: inARow + 1, inAll: inAll + 1, lastAt: performance.now() };
    if (inARow + 1 >= MAX_DAMAGED_IN_A_ROW) this.#lose(`Its images cannot be read. ${why}`);
    else this.#host.warn([`Images skipped as unreadable: ${inAll + 1}. The last: ${why}`]);
  }

  #lose(why: string): void {
    this.#host.lost(new DeviceOffline(`No image from ${publicNameOf(this.#source.url)}. ${why}`));
  }
}
