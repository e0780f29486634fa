import {
  type CameraHost,
  DeviceOffline,
  type Losses,
  type Phrase,
  type Pixels,
  phrase,
  phraseOfError,
  type RawImage,
  Serial,
  StationError,
} from '../../../sdk.ts';
import type { CameraEvent } from './helper/camera.ts';
import { ownTime } from './helper/shared-time.ts';
import type { FrameEvent } from './helper/stream.ts';
import type { Pace } from './pace.ts';
import type { Timeline } from './timeline.ts';

const MOST_BEING_DECODED = 8;
const CHECK_MS = 500;
/** Beyond three frame intervals. */
const SILENCE_MS = 3000;
/** How long a damaged frame stays in the warnings. */
const DAMAGE_SHOWN_MS = 10_000;
/** Beyond two frame intervals, a free-running frame of this age is worth a warning. */
const OLD_MS = 2500;

const NO_FRAMES = phrase(
  'genicam.no-frames',
  'The camera answers, but no image arrives. Let its UDP stream through the firewall, and check that every switch on the way takes its packet size.',
);
const DAMAGED = phrase(
  'genicam.damaged',
  'Frames arrive damaged and are dropped. Check the cable and the bandwidth.',
);
const OLD = phrase(
  'genicam.old-frames',
  'Images are seconds old when they arrive, so parts may wait for theirs in vain. Lower the frame rate, or check the bandwidth and the latency.',
);
const SWAPPED = phrase(
  'genicam.bytes-swapped',
  'The two bytes of each pixel seem to arrive in the wrong order, so measurements are wrong. Choose a packed or an 8-bit pixel format.',
);
const STOPPED = phrase('genicam.stopped-sending', 'The camera has stopped sending images.');

/** Turns what the helper sends into frames, in order, and notices when none come. */
export class Receiver {
  readonly #host: CameraHost;
  readonly #pixels: Pixels;
  readonly #timeline: Timeline;
  readonly #inOrder = new Serial();
  readonly #timer = setInterval(() => this.#check(), CHECK_MS);
  #pace: Pick<Pace, 'waiting' | 'frameIntervalMs' | 'exposureMs'> = {
    waiting: null,
    frameIntervalMs: null,
    exposureMs: 0,
  };
  #decoding = 0;
  #dueSince = Infinity;
  #damagedAt = -Infinity;
  #lastAgeMs = 0;
  #hasDelivered = false;
  #looksSwapped = false;
  #undecodable: Phrase | undefined;

  constructor(host: CameraHost, pixels: Pixels, timeline: Timeline) {
    this.#host = host;
    this.#pixels = pixels;
    this.#timeline = timeline;
  }

  expect(pace: Pace): void {
    if (this.#pace.waiting) this.#dueSince = performance.now();
    this.#pace = pace;
  }

  streamStarts(): void {
    this.#dueSince = performance.now();
    this.#lastAgeMs = 0;
  }

  take(event: Exclude<CameraEvent, { kind: 'lost' }>): void {
    if (event.kind === 'frame') {
      this.#takeFrame(event);
    } else {
      const { cameraMs, from, to } = event.latch;
      this.#timeline.latched({ cameraMs, from: ownTime(from), to: ownTime(to) });
    }
  }

  /** Resolves once all that has been taken is delivered or counted. */
  drained(): Promise<void> {
    return this.#inOrder.run(() => undefined);
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #takeFrame({ raw, arrival: sent, resentPackets, looksSwapped }: FrameEvent): void {
    const now = performance.now();
    this.#dueSince = now;
    if (raw) this.#looksSwapped = looksSwapped;
    else this.#damagedAt = now;
    const arrival = sent && {
      ...sent,
      leaderAt: ownTime(sent.leaderAt),
      silentUntil: ownTime(sent.silentUntil),
      completeAt: ownTime(sent.completeAt),
    };
    const placing = this.#timeline.place(arrival, now);
    if (!placing) return;
    const { exposedAt, missed } = placing;
    if (missed > 0 || resentPackets > 0) this.#count({ missed, resentPackets });
    if (!raw || !arrival) {
      this.#count({ failed: 1 });
    } else if (this.#decoding >= MOST_BEING_DECODED) {
      this.#count({ missed: 1 });
    } else {
      this.#lastAgeMs = now - exposedAt;
      this.#decode(raw, { exposedAt, frameId: arrival.frameId });
    }
  }

  #count(losses: Losses): void {
    void this.#inOrder.run(() => this.#host.count(losses));
  }

  #decode(raw: RawImage, origin: { exposedAt: number; frameId: number }): void {
    this.#decoding++;
    const decoded = this.#pixels.decode(raw, origin).catch(StationError.from);
    void this.#inOrder.run(async () => {
      const frame = await decoded;
      this.#decoding--;
      if (frame instanceof StationError) {
        this.#undecodable = phraseOfError(frame);
        this.#host.count({ failed: 1 });
      } else {
        this.#undecodable = undefined;
        this.#hasDelivered = true;
        this.#host.deliver(frame);
      }
    });
  }

  #check(): void {
    const now = performance.now();
    const { waiting, frameIntervalMs, exposureMs } = this.#pace;
    const patienceMs = SILENCE_MS + 3 * (frameIntervalMs ?? exposureMs + 1000);
    const silent = !waiting && now - this.#dueSince > patienceMs;
    // Connecting again helps a stream that has died, but not one that never got through.
    if (silent && this.#hasDelivered) {
      this.#host.lost(new DeviceOffline(STOPPED));
    }
    const damaged = now - this.#damagedAt < DAMAGE_SHOWN_MS;
    const old = !waiting && this.#lastAgeMs > OLD_MS + 2 * (frameIntervalMs ?? exposureMs);
    const warnings = [
      silent && NO_FRAMES,
      this.#undecodable,
      damaged && DAMAGED,
      old && OLD,
      this.#looksSwapped && SWAPPED,
    ];
    this.#host.warn(warnings.filter((warning) => typeof warning === 'object'));
  }
}
