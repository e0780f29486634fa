/** The times between which something happened, by the station's `performance.now()`. */
export interface Span {
  from: number;
  to: number;
}

/** How fast two clocks may move apart: twice the tolerance of a common crystal. */
export const DRIFT = 200e-6;
/** For so long after a clock was set, frames with its former time may still arrive. */
const STALE_STAMPS_MS = 2000;

/**
 * Turns a camera's timestamps into the station's time. It knows only bounds: each reading of the
 * camera's clock was taken within some span, and the bounds widen with the time since then.
 */
export class CameraClock {
  /** Bounds the station's time less the camera's, as they stood at `#cameraMs`. */
  #offset: Span = { from: -Infinity, to: Infinity };
  #cameraMs = 0;
  /** How many readings in a row fit each other. One alone may be of a clock that stands still. */
  #fitting = 0;
  #isDiscredited = false;
  #setAt = -Infinity;

  get isKnown(): boolean {
    return this.#fitting >= 2 && !this.#isDiscredited;
  }

  /** The camera's clock showed `cameraMs` at some time within `when`. */
  note(cameraMs: number, when: Span): void {
    const expected = this.timeOf(cameraMs);
    const both = { from: Math.max(expected.from, when.from), to: Math.min(expected.to, when.to) };
    const fits = both.from <= both.to && cameraMs > this.#cameraMs;
    const { from, to } = fits ? both : when;
    this.#offset = { from: from - cameraMs, to: to - cameraMs };
    this.#cameraMs = cameraMs;
    if (!fits && this.isKnown) this.#setAt = when.to;
    this.#fitting = fits ? this.#fitting + 1 : 1;
    if (!fits) this.#isDiscredited = false;
  }

  wasJustSet(now: number): boolean {
    return now < this.#setAt + STALE_STAMPS_MS;
  }

  /** It has shown what cannot be. It is believed again only after it has been set. */
  discredit(now: number): void {
    if (!this.wasJustSet(now)) this.#isDiscredited = true;
  }

  /** When the camera's clock showed this. */
  timeOf(cameraMs: number): Span {
    const drift = Math.abs(cameraMs - this.#cameraMs) * DRIFT;
    return { from: cameraMs + this.#offset.from - drift, to: cameraMs + this.#offset.to + drift };
  }

  /** How wide the span of a frame would be that was stamped at this time of the station's. */
  uncertaintyAt(time: number): number {
    const { from, to } = this.timeOf(time - this.#offset.from);
    return to - from;
  }
}
