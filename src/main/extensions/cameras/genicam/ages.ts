import { type CameraClock, DRIFT } from './clock.ts';
import type { Arrival } from './helper/stream.ts';
import { MARGIN_MS, type Pace } from './pace.ts';

/** A timestamp that makes a frame older than this is more likely wrong than the frame is late. */
const OLDEST_MS = 10_000;
/** A first frame that takes longer was held up by something other than its readout. */
const LONGEST_START_MS = 2000;
const MOST_STAMP_FAULTS = 3;

/** Works out the earliest time at which the exposure of a frame that nobody asked for can have begun. */
export class FrameAges {
  /** The param `latency_ms`. */
  givenLatencyMs: number | null = null;
  readonly #latched: CameraClock;
  #exposureMs = 0;
  #toldReadoutMs = 0;
  /** What the first frame of a free-running stream took beyond its exposure. */
  #seenReadoutMs = 0;
  /** Frames that were exposed with the settings before may still come. */
  #former = { exposureMs: 0, latencyMs: 0, until: 0 };
  #notBefore = -Infinity;
  #timedStart: number | undefined;
  /** How long the last frame that the clock dated was on its way. */
  #clockedMs: number | undefined;
  /** The least that a frame's arrival has been ahead of its timestamp. */
  #quickest: { leadMs: number; stampMs: number } | undefined;
  #stampFaults = 0;

  constructor(latched: CameraClock) {
    this.#latched = latched;
  }

  /** How old a frame may be when it arrives. */
  get latencyMs(): number {
    if (this.givenLatencyMs !== null) return this.givenLatencyMs;
    const readoutMs = Math.max(this.#toldReadoutMs, this.#seenReadoutMs);
    return this.#exposureMs + readoutMs;
  }

  expect({ exposureMs, readoutMs }: Pace, now: number): void {
    if (exposureMs + readoutMs < this.#exposureMs + this.#toldReadoutMs) {
      const longest = this.#longestAt(now);
      this.#former = { ...longest, until: now + longest.latencyMs };
    }
    this.#exposureMs = exposureMs;
    this.#toldReadoutMs = readoutMs;
  }

  /** Only for a stream that starts when nothing of the last one is on its way. */
  startsAfresh(now: number, runsFree: boolean): void {
    this.#notBefore = now;
    this.#timedStart = runsFree ? now : undefined;
    this.#former.until = now;
    this.#quickest = undefined;
    this.#stampFaults = 0;
  }

  /** Takes every frame in order, since each teaches something about the next. */
  exposureOf(arrival: Arrival, isTriggered: boolean): number {
    const { leaderAt, silentUntil, stampMs } = arrival;
    this.#timeFirstFrame(leaderAt);
    const { exposureMs, latencyMs } = this.#longestAt(leaderAt);
    // Such a leader went out before the trigger, so neither it nor its timestamp dates the image.
    const ledEarly = isTriggered && silentUntil - leaderAt > latencyMs;
    if (ledEarly) return silentUntil - latencyMs;
    if (stampMs === undefined) return Math.max(leaderAt - latencyMs, this.#notBefore);

    const heldUpMs = this.#holdUpOf(stampMs, leaderAt);
    const stampedAt = this.#byClock(stampMs, leaderAt);
    // No camera says whether it stamps the start of the exposure or its end.
    if (stampedAt !== undefined) return stampedAt - exposureMs;
    const reckonedMs = this.givenLatencyMs === null ? latencyMs + heldUpMs : latencyMs;
    // While a clock that has been set is read anew, twice the last frame's age is allowed for.
    const clockedMs = this.#latched.wasJustSet(leaderAt)
      ? 2 * (this.#clockedMs ?? 0) + exposureMs
      : 0;
    return Math.max(leaderAt - Math.max(reckonedMs, clockedMs), this.#notBefore);
  }

  #longestAt(time: number): { exposureMs: number; latencyMs: number } {
    const former = time < this.#former.until ? this.#former : { exposureMs: 0, latencyMs: 0 };
    return {
      exposureMs: Math.max(this.#exposureMs, former.exposureMs),
      latencyMs: Math.max(this.latencyMs, former.latencyMs),
    };
  }

  /** It was exposed after the start, which bounds a readout and a network that nobody tells of. */
  #timeFirstFrame(arrivedAt: number): void {
    if (this.#timedStart === undefined) return;
    const tookMs = arrivedAt - this.#timedStart - this.#exposureMs;
    this.#seenReadoutMs = Math.min(tookMs, LONGEST_START_MS) + MARGIN_MS;
    this.#timedStart = undefined;
  }

  #byClock(stampMs: number, arrivedAt: number): number | undefined {
    if (!this.#latched.isKnown) return undefined;
    const { from } = this.#latched.timeOf(stampMs);
    const isAncient = arrivedAt - from > OLDEST_MS;
    if (from > arrivedAt + 1 || (isAncient && this.#clockedMs === undefined)) {
      this.#latched.discredit(arrivedAt);
      return undefined;
    }
    this.#clockedMs = isAncient ? undefined : arrivedAt - from;
    return from;
  }

  /** How much longer than the quickest frame this one was on its way. That needs no latch. */
  #holdUpOf(stampMs: number, arrivedAt: number): number {
    if (this.#stampFaults >= MOST_STAMP_FAULTS) return 0;
    const leadMs = arrivedAt - stampMs;
    const before = this.#quickest ?? { leadMs, stampMs: -Infinity };
    const leastMs = Math.min(leadMs, before.leadMs + (stampMs - before.stampMs) * DRIFT);
    const isFault = stampMs <= before.stampMs || leadMs - leastMs > OLDEST_MS;
    this.#quickest = { leadMs: isFault ? leadMs : leastMs, stampMs };
    if (isFault) this.#stampFaults++;
    return leadMs - leastMs;
  }
}
