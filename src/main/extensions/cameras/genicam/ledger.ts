import { CameraClock, type Span } from './clock.ts';
import type { Arrival } from './helper/stream.ts';

/** Whose frame it is. A late one belongs to a trigger that has been given up. */
export type Owner =
  { kind: 'trigger'; firedAt: number } | { kind: 'late' } | { kind: 'stray'; before: number };

/** How long after its trigger a frame is reckoned with, where no clock can tell it from a newer one. */
const LATEST_MS = 8000;
const MOST_UNCERTAINTY_MS = 1000;
/** After so many frames in a row that the clock kept from an open trigger, the clock is the suspect. */
const MOST_REFUSALS = 3;

/**
 * Keeps count of the software triggers that a camera still owes a frame for.
 *
 * While only the open trigger is owed, the next frame is its own. Once one has been given up, a frame
 * may be that one's, come late, or the camera may have ignored it. Only a timestamp or a long wait
 * tells which. Frame ids cannot: both cases give the next id.
 */
export class TriggerLedger {
  readonly #latched: CameraClock;
  readonly #latencyMs: () => number;
  /** For a camera with no latch: each frame was stamped between its trigger and its arrival. */
  #inferred = new CameraClock();
  #open: number | undefined;
  #givenUp: number[] = [];
  #flushedAt = -Infinity;
  #strayAt: number | undefined;
  #refusals = 0;
  /** The camera sends a frame's leader, timestamp and all, before it is triggered. */
  #leadsEarly = false;

  constructor(latched: CameraClock, latencyMs: () => number) {
    this.#latched = latched;
    this.#latencyMs = latencyMs;
  }

  /** Whether each trigger since the last flush has had one frame, and there were no others. */
  get isBalanced(): boolean {
    return this.#open === undefined && this.#strayAt === undefined;
  }

  fired(now: number): void {
    this.#giveUp();
    this.#open = now;
  }

  /** Takes each frame in order, whole or damaged. One that lost its leader has no `arrival`. */
  ownerOf(arrival: Arrival | undefined, now: number): Owner {
    this.#givenUp = this.#givenUp.filter((firedAt) => now < firedAt + this.#patienceMs);
    const firedAt = this.#open;
    if (firedAt !== undefined && this.#answers(firedAt, arrival)) {
      this.#open = undefined;
      this.#refusals = 0;
      if (arrival) this.#learn(firedAt, arrival);
      else this.#strayAt ??= now;
      return { kind: 'trigger', firedAt };
    }
    if (firedAt !== undefined) this.#refusals++;
    const wasOwed = this.#givenUp.shift() !== undefined;
    if (wasOwed || (this.#stampOf(arrival)?.to ?? now) < this.#flushedAt) return { kind: 'late' };
    this.#strayAt ??= now;
    return { kind: 'stray', before: firedAt ?? now };
  }

  /** From this time on, the frame of a new trigger cannot be mixed up with any that is owed now. */
  safeFrom(now: number): number {
    const quiet = (this.#strayAt ?? -Infinity) + this.#latencyMs();
    const owed = this.#open ?? this.#givenUp.at(-1) ?? -Infinity;
    const uncertaintyMs = this.#clock?.uncertaintyAt(now) ?? Infinity;
    const clockTells = uncertaintyMs < MOST_UNCERTAINTY_MS && this.#refusals < MOST_REFUSALS;
    const waitMs = clockTells ? this.#latencyMs() + uncertaintyMs : this.#patienceMs;
    return Math.max(quiet, owed + waitMs);
  }

  flushed(now: number): void {
    this.#giveUp();
    this.#flushedAt = now;
    this.#strayAt = undefined;
    if (this.#refusals < MOST_REFUSALS) return;
    this.#refusals = 0;
    this.#latched.discredit(now);
    this.#inferred = new CameraClock();
  }

  get #patienceMs(): number {
    return Math.max(LATEST_MS, 2 * this.#latencyMs());
  }

  get #clock(): CameraClock | undefined {
    return this.#leadsEarly
      ? undefined
      : [this.#latched, this.#inferred].find(({ isKnown }) => isKnown);
  }

  #stampOf(arrival: Arrival | undefined): Span | undefined {
    return arrival?.stampMs === undefined ? undefined : this.#clock?.timeOf(arrival.stampMs);
  }

  #giveUp(): void {
    if (this.#open !== undefined) this.#givenUp.push(this.#open);
    this.#open = undefined;
  }

  #answers(firedAt: number, arrival: Arrival | undefined): boolean {
    const isOnlyOneOwed = this.#givenUp.length === 0;
    if (!arrival) return isOnlyOneOwed;
    if (arrival.completeAt < firedAt) return false;
    // From a camera whose leaders have followed their triggers, this frame was already on its way.
    if (arrival.leaderAt < firedAt) return isOnlyOneOwed && !this.#inferred.isKnown;
    const stamp = this.#stampOf(arrival);
    // A timestamp from the future shows only that the clock has been set.
    if (!stamp || stamp.from > arrival.leaderAt + 1) return isOnlyOneOwed;
    return stamp.to >= firedAt;
  }

  #learn(firedAt: number, { leaderAt, stampMs }: Arrival): void {
    this.#leadsEarly ||= leaderAt < firedAt;
    if (stampMs === undefined || this.#leadsEarly) return;
    this.#inferred.note(stampMs, { from: firedAt, to: leaderAt });
  }
}
