import { promisify } from 'node:util';
import { StationError } from '../../../../sdk-worker.ts';
import { findWireFormat, type Losses, type RawImage } from '../../../../unstable-worker.ts';
import { type Aravis, bytesAt, type Pointer } from './aravis.ts';
import { FrameIds } from './frame-ids.ts';

export type StreamEvent =
  /** `receivedAt` is in milliseconds of `process.hrtime`, which all processes share. */
  | { kind: 'frame'; raw: RawImage; receivedAt: number }
  | { kind: 'losses'; losses: Losses }
  | { kind: 'lost'; reason: string };

export interface StreamPlan {
  device: Pointer;
  payloadBytes: number;
  /** The camera's names for its pixel formats, for those that we do not know. */
  formats: Record<string, number>;
}

/** A stop waits no longer than this for the reader. */
const POP_TIMEOUT_US = 15_000;
const BUFFER_BYTES = 128e6;
const SUCCESS = 0;
const SOCKET_BUFFER_AUTO = 1;

/** One run of a camera's stream, over a few buffers that go round. */
export class Stream {
  readonly payloadBytes: number;
  /** By `performance.now()`. */
  heardAt = performance.now();
  readonly #arv: Aravis;
  readonly #stream: Pointer;
  readonly #formats: StreamPlan['formats'];
  readonly #isGigE: boolean;
  readonly #send: (event: StreamEvent) => Promise<void>;
  readonly #ids = new FrameIds();
  readonly #reading: Promise<void>;
  #resent = 0;
  #stopped = false;

  constructor(arv: Aravis, plan: StreamPlan, send: (event: StreamEvent) => Promise<void>) {
    const stream = arv.device.createStream(plan.device, null, null);
    if (!stream) throw new StationError('device_offline', 'The camera opened no stream.');
    this.#arv = arv;
    this.#stream = stream;
    this.#formats = plan.formats;
    this.#send = send;
    this.#isGigE = arv.is.gigE(plan.device);
    this.payloadBytes = plan.payloadBytes;
    if (this.#isGigE)
      arv.setProperty(stream, 'socket-buffer', 'int', SOCKET_BUFFER_AUTO, 'void *', null);
    const count = Math.max(4, Math.min(16, Math.floor(BUFFER_BYTES / plan.payloadBytes)));
    for (let made = 0; made < count; made++)
      arv.stream.push(stream, arv.buffer.create(plan.payloadBytes));
    this.#reading = this.#read();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#reading;
    this.#arv.unref(this.#stream);
  }

  async #read(): Promise<void> {
    const { pop, push } = this.#arv.stream;
    const next = promisify(pop.async) as (stream: Pointer, us: number) => Promise<Pointer | null>;
    while (!this.#stopped) {
      const buffer = await next(this.#stream, POP_TIMEOUT_US);
      if (!buffer) continue;
      this.heardAt = performance.now();
      // The bytes are written from the buffer itself, so it goes back only afterwards.
      await this.#pass(buffer);
      push(this.#stream, buffer);
    }
  }

  async #pass(buffer: Pointer): Promise<void> {
    const arv = this.#arv;
    const raw = arv.buffer.status(buffer) === SUCCESS ? this.#imageIn(buffer) : undefined;
    const missed = this.#ids.note(raw ? Number(arv.buffer.frameId(buffer)) : null);
    const losses = { failed: raw ? 0 : 1, missed, resentPackets: this.#newlyResent() };
    if (Object.values(losses).some(Boolean)) await this.#send({ kind: 'losses', losses });
    if (!raw) return;
    const ageMs = Number(arv.realTimeUs()) / 1e3 - Number(arv.buffer.receivedNs(buffer)) / 1e6;
    // The wall clock may have been set meanwhile.
    const believed = ageMs > 0 && ageMs < 10_000 ? ageMs : 0;
    const receivedAt = Number(process.hrtime.bigint()) / 1e6 - believed;
    await this.#send({ kind: 'frame', raw, receivedAt });
  }

  #imageIn(buffer: Pointer): RawImage | undefined {
    const { data, format, width, height, padding } = this.#arv.buffer;
    const [size, padX]: [[number], [number]] = [[0], [0]];
    const pixels = data(buffer, size);
    if (!pixels || Number(size[0]) === 0) return undefined;
    padding(buffer, padX, [0]);
    const code = format(buffer);
    const own = Object.keys(this.#formats).find((name) => this.#formats[name] === code);
    return {
      format: findWireFormat(code)?.name ?? own ?? `0x${code.toString(16).padStart(8, '0')}`,
      width: width(buffer),
      height: height(buffer),
      padding: padX[0],
      data: bytesAt(pixels, Math.min(Number(size[0]), this.payloadBytes)),
    };
  }

  #newlyResent(): number {
    if (!this.#isGigE) return 0;
    const [before, resent]: [number, [number]] = [this.#resent, [0]];
    this.#arv.stream.packets(this.#stream, resent, [0]);
    this.#resent = Number(resent[0]);
    return this.#resent - before;
  }
}
