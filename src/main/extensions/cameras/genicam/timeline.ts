import { FrameAges } from './ages.ts';
import { CameraClock } from './clock.ts';
import { FrameIds } from './frame-ids.ts';
import type { Latch } from './helper/latch.ts';
import type { Arrival } from './helper/stream.ts';
import { TriggerLedger } from './ledger.ts';
import { type Pace, waitsForLine } from './pace.ts';

export interface Placing {
  /** The earliest start of its exposure. */
  exposedAt: number;
  /** How many frames before it never came. */
  missed: number;
}

/** Places the frames of one connection in time. All times are by `performance.now()`. */
export class Timeline {
  readonly #latched = new CameraClock();
  readonly #ages = new FrameAges(this.#latched);
  readonly #ledger = new TriggerLedger(this.#latched, () => this.#ages.latencyMs);
  #ids = new FrameIds();
  #pace: Pace | undefined;
  /** The pace at which the stream was last started. */
  #run: Pace | undefined;
  /** When the stream was last stopped, with how long its frames may go on arriving. */
  #stop: { at: number; latencyMs: number };

  /** Connecting stops whatever stream another program has left running. */
  constructor(connectedAt: number) {
    this.#stop = { at: connectedAt, latencyMs: 0 };
  }

  get isBalanced(): boolean {
    return this.#ledger.isBalanced;
  }

  setLatency(latencyMs: number | null): void {
    this.#ages.givenLatencyMs = latencyMs;
  }

  expect(pace: Pace, now: number): void {
    this.#ages.expect(pace, now);
    if (!this.#pace) this.#stop.latencyMs = this.#ages.latencyMs;
    this.#pace = pace;
  }

  latched({ cameraMs, from, to }: Latch): void {
    this.#latched.note(cameraMs, { from, to });
  }

  fired(now: number): void {
    if (this.#run?.softwareTrigger) this.#ledger.fired(now);
  }

  streamStopped(now: number): void {
    this.#stop = { at: now, latencyMs: this.#ages.latencyMs };
  }

  /** A camera may finish its frames after it is stopped, and the new stream must not get them. */
  streamMayStartAt(): number {
    const [before, next] = [this.#run, this.#pace];
    // The ledger knows what software triggers have left, and a line's parts must not pass unseen.
    const isCounted = before?.softwareTrigger && next?.softwareTrigger;
    return isCounted || this.#staysOnLine() ? -Infinity : this.#stop.at + this.#stop.latencyMs;
  }

  streamStarts(now: number): void {
    if (this.#staysOnLine()) {
      this.#ids.streamStarts();
    } else {
      this.#ids = new FrameIds();
      this.#ages.startsAfresh(now, this.#pace?.waiting === null);
    }
    this.#run = this.#pace;
  }

  flushMayEndAt(now: number): number {
    return this.#ledger.safeFrom(now);
  }

  flushed(now: number): void {
    this.#ledger.flushed(now);
  }

  /** Takes each frame in order. Undefined for that of a trigger which has been given up. */
  place(arrival: Arrival | undefined, now: number): Placing | undefined {
    const isTriggered = this.#run?.waiting === 'trigger';
    const earliest = arrival ? this.#ages.exposureOf(arrival, isTriggered) : -Infinity;
    if (!this.#run?.softwareTrigger) {
      return { exposedAt: earliest, missed: this.#ids.note(arrival?.frameId ?? null) };
    }
    // A gap in the ids is not counted here: it is of an earlier trigger, and would answer this one.
    const owner = this.#ledger.ownerOf(arrival, now);
    if (owner.kind === 'late') return undefined;
    if (owner.kind === 'trigger') return { exposedAt: owner.firedAt, missed: 0 };
    return { exposedAt: Math.min(earliest, owner.before - 1), missed: 0 };
  }

  #staysOnLine(): boolean {
    return [this.#run, this.#pace].every((pace) => pace && waitsForLine(pace));
  }
}
