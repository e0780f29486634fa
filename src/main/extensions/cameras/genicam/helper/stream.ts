import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { RawImage } from '../../../../sdk.ts';
import { phrase, wireFormatName } from '../../../../sdk-worker.ts';
import { type Aravis, bytesAt, type Pointer } from './aravis.ts';
import { looksSwapped, swapBytes } from './byte-order.ts';
import { LeaderWatch } from './leaders.ts';
import { offline } from './open.ts';
import { hasTwoBytes } from './quirks.ts';
import { sharedNow } from './shared-time.ts';

/** What a frame's leader says, and when its packets came. */
export interface Arrival {
  frameId: number;
  /** By the camera's own clock, if it has one. */
  stampMs: number | undefined;
  leaderAt: number;
  /** Until then, none of its pixels had come. */
  silentUntil: number;
  /** By then, all of it had come. */
  completeAt: number;
}

export interface FrameEvent {
  kind: 'frame';
  /** A damaged frame has none. */
  raw: RawImage | undefined;
  /** A frame that lost its leader has none. */
  arrival: Arrival | undefined;
  resentPackets: number;
  /** Its pixels seem to be in the wrong byte order. */
  looksSwapped: boolean;
}

export interface StreamPlan {
  device: Pointer;
  payloadBytes: number;
  /** The camera's names for its pixel formats, for those that we do not know. */
  formats: Record<string, number>;
  isHighByteFirst(format: string): boolean;
}

/** A stop waits no longer than this for the reader. */
const POP_TIMEOUT_US = 15_000;
/**
 * With the right to raw sockets, Aravis takes in all network traffic for a moment as a stream opens.
 * Given a buffer, it would report that as a damaged frame.
 */
const FOREIGN_PACKETS_MS = 20;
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
  readonly #isHighByteFirst: StreamPlan['isHighByteFirst'];
  readonly #isGigE: boolean;
  readonly #send: (event: FrameEvent) => Promise<void>;
  readonly #leaders: LeaderWatch | undefined;
  readonly #reading: Promise<void>;
  #resent = 0;
  #stopped = false;

  constructor(arv: Aravis, plan: StreamPlan, send: (event: FrameEvent) => Promise<void>) {
    const stream = arv.device.createStream(plan.device, null, null);
    if (!stream) throw offline(phrase('genicam.no-stream', 'The camera opened no stream.'));
    this.#arv = arv;
    this.#stream = stream;
    this.#formats = plan.formats;
    this.#isHighByteFirst = plan.isHighByteFirst;
    this.#send = send;
    this.#isGigE = arv.is.gigE(plan.device);
    this.payloadBytes = plan.payloadBytes;
    if (this.#isGigE)
      arv.setProperty(stream, 'socket-buffer', 'int', SOCKET_BUFFER_AUTO, 'void *', null);
    this.#leaders = this.#isGigE ? new LeaderWatch(arv, stream) : undefined;
    this.#reading = this.#read();
  }

  /** Gives the stream its buffers. Until then it takes no frame. */
  async prepare(): Promise<void> {
    if (this.#isGigE) await sleep(FOREIGN_PACKETS_MS);
    const { stream, buffer } = this.#arv;
    const count = Math.max(4, Math.min(16, Math.floor(BUFFER_BYTES / this.payloadBytes)));
    for (let made = 0; made < count; made++)
      stream.push(this.#stream, buffer.create(this.payloadBytes));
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
      if (!buffer) {
        this.#leaders?.look();
        continue;
      }
      this.#leaders?.frameEnded();
      this.heardAt = performance.now();
      // The bytes are written from the buffer itself, so it goes back only afterwards.
      await this.#pass(buffer);
      push(this.#stream, buffer);
    }
  }

  #pass(buffer: Pointer): Promise<void> {
    const isWhole = this.#arv.buffer.status(buffer) === SUCCESS;
    const raw = isWhole ? this.#imageIn(buffer) : undefined;
    if (raw && this.#isHighByteFirst(raw.format)) swapBytes(raw);
    return this.#send({
      kind: 'frame',
      raw,
      looksSwapped: raw !== undefined && hasTwoBytes(raw.format) && looksSwapped(raw),
      arrival: this.#arrivalOf(buffer),
      resentPackets: this.#newlyResent(),
    });
  }

  #arrivalOf(buffer: Pointer): Arrival | undefined {
    const arv = this.#arv;
    const receivedNs = arv.buffer.receivedNs(buffer);
    if (Number(receivedNs) === 0) return undefined;
    // Only a leader sets it, so the next frame that lacks one is not taken for this one.
    arv.buffer.setReceivedNs(buffer, 0);
    const stampNs = arv.buffer.stampNs(buffer);
    // Aravis gives the time of arrival for the timestamp of a camera that has no clock.
    const hasClock = stampNs !== receivedNs && Number(stampNs) > 0;
    const completeAt = sharedNow();
    const ageMs = Number(arv.realTimeUs()) / 1e3 - Number(receivedNs) / 1e6;
    return {
      frameId: Number(arv.buffer.frameId(buffer)),
      stampMs: hasClock ? Number(stampNs) / 1e6 : undefined,
      // The wall clock may have been set back meanwhile.
      leaderAt: completeAt - Math.max(0, ageMs),
      silentUntil: this.#leaders?.silentUntil ?? 0,
      completeAt,
    };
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
      format: wireFormatName(code) ?? own ?? `0x${code.toString(16).padStart(8, '0')}`,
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
