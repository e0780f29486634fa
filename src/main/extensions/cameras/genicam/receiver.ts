import { type CameraHost, DeviceOffline, StationError } from '../../../sdk.ts';
import { type Pixels, Serial } from '../../../unstable.ts';
import type { StreamEvent } from './helper/stream.ts';
import type { Pace } from './triggers.ts';

const MOST_BEING_DECODED = 8;
const CHECK_MS = 500;
/** Beyond three frame intervals. */
const SILENCE_MS = 3000;
/** How long a damaged frame stays in the warnings. */
const DAMAGE_SHOWN_MS = 10_000;

const NO_FRAMES =
  'The camera answers, but no image arrives. Let its UDP stream through the firewall, and check ' +
  'that every switch on the way takes its packet size.';
const DAMAGED = 'Frames arrive damaged and are dropped. Check the cable and the bandwidth.';

/** Turns what the helper sends into frames, in order, and notices when none come. */
export class Receiver {
  readonly #host: CameraHost;
  readonly #pixels: Pixels;
  readonly #inOrder = new Serial();
  readonly #timer = setInterval(() => this.#check(), CHECK_MS);
  #pace: Pace = { waiting: null, frameIntervalMs: null, exposureMs: 0 };
  #decoding = 0;
  /** No frame that comes now was exposed before this. */
  #notBefore = 0;
  #triggers: number[] = [];
  #dueSince = Infinity;
  #damagedAt = -Infinity;
  #hasDelivered = false;
  #undecodable: string | undefined;

  constructor(host: CameraHost, pixels: Pixels) {
    this.#host = host;
    this.#pixels = pixels;
  }

  expect(pace: Pace): void {
    if (pace.waiting !== this.#pace.waiting) this.#triggers = [];
    if (this.#pace.waiting) this.#dueSince = performance.now();
    this.#pace = pace;
  }

  streamStarts(): void {
    this.#notBefore = performance.now();
    this.#dueSince = this.#notBefore;
    this.#triggers = [];
  }

  triggered(): void {
    this.#triggers = [...this.#triggers.slice(-MOST_BEING_DECODED), performance.now()];
  }

  take(event: Exclude<StreamEvent, { kind: 'lost' }>): void {
    const now = performance.now();
    this.#dueSince = now;
    if (event.kind === 'losses') {
      if (event.losses.failed) this.#damagedAt = now;
      void this.#inOrder.run(() => this.#host.count(event.losses));
    } else if (this.#decoding >= MOST_BEING_DECODED) {
      void this.#inOrder.run(() => this.#host.count({ missed: 1 }));
    } else {
      const receivedAt = now - (Number(process.hrtime.bigint()) / 1e6 - event.receivedAt);
      this.#decode(event, receivedAt);
    }
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #decode({ raw }: Extract<StreamEvent, { kind: 'frame' }>, receivedAt: number): void {
    // A camera sends as soon as it has exposed, and exposes no earlier than it is triggered.
    const trigger = this.#triggers.findLast((time) => time <= receivedAt + 1) ?? 0;
    const exposedAt = Math.max(receivedAt - this.#pace.exposureMs, this.#notBefore, trigger);
    this.#decoding++;
    const decoded = this.#pixels.decode(raw, { exposedAt }).catch(StationError.from);
    void this.#inOrder.run(async () => {
      const frame = await decoded;
      this.#decoding--;
      if (frame instanceof StationError) {
        this.#undecodable = frame.message;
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
      this.#host.lost(new DeviceOffline('The camera has stopped sending images.'));
    }
    const damaged = now - this.#damagedAt < DAMAGE_SHOWN_MS;
    const warnings = [silent && NO_FRAMES, this.#undecodable, damaged && DAMAGED];
    this.#host.warn(warnings.filter((warning) => typeof warning === 'string'));
  }
}
