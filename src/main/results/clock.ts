import type { AgeLimit, Correction } from './records.ts';

const MINUTE = 60_000;
/** A smaller step of the clock costs the quota no more than that. */
export const JUMP_MS = 10 * MINUTE;
/** Up to this long a station is believed to have been switched off. */
const LONGEST_REST_MS = 7 * 24 * 60 * MINUTE;
/** For this long after a jump, shifts go by the time that it would be without it. */
const SETTLING_MS = 10 * MINUTE;
/** Later than this after a jump, a step back may as well be a mistake of its own. */
const UNDO_WITHIN_MS = 60 * MINUTE;
const MOST_JUMPS = 100;

interface Jump {
  /** The first result after it. */
  firstId: number;
  by: number;
  /** If so, `by` has the time in it for which the station was off. */
  wasOff: boolean;
  /** What the clock said just after it. */
  at: number;
}

export interface ClockState {
  seen: number;
  jumps: Jump[];
}

export interface ClockStep {
  by: number;
  wasOff: boolean;
  /** Set if the step has undone the jump before. */
  correction?: Correction;
}

/**
 * Holds the time of day against a timer that cannot be set. A result's age leaves out every jump
 * since it was stored, so no jump makes it old.
 */
export class ClockWatch {
  #seen: number;
  /** The timer when the clock was last seen. Undefined if that was before this start. */
  #timer: number | undefined;
  #jumps: Jump[];
  #settlesAt = 0;

  constructor({ seen, jumps }: ClockState) {
    this.#seen = seen;
    this.#jumps = jumps;
  }

  get state(): ClockState {
    return { seen: this.#seen, jumps: this.#jumps };
  }

  /** The time at the last look, without a jump that may yet be undone. */
  get steadyTime(): number {
    const isSettling = (this.#timer ?? 0) < this.#settlesAt;
    return this.#seen - (isSettling ? (this.#jumps.at(-1)?.by ?? 0) : 0);
  }

  /** Returns the jump since the last look, if there was one. */
  look(time: number, timer: number, nextId: number): ClockStep | undefined {
    const wasOff = this.#timer === undefined;
    const by = Math.round(time - this.#seen - (timer - (this.#timer ?? timer)));
    this.#seen = time;
    this.#timer = timer;
    if (isPlausible(by, wasOff)) return undefined;

    const before = this.#jumps.at(-1);
    if (before && undoes(before, by, time)) {
      this.#jumps = this.#jumps.slice(0, -1);
      this.#settlesAt = 0;
      // Of the two steps, one with no rest in it says best how wrong the clock was.
      const wrongBy = wasOff ? before.by : -by;
      const correction = { firstId: before.firstId, endId: nextId, by: wrongBy, latest: time };
      return { by, wasOff, correction };
    }
    this.#jumps = [...this.#jumps, { firstId: nextId, by, wasOff, at: time }].slice(-MOST_JUMPS);
    // After a long rest the new shift must begin at once.
    this.#settlesAt = wasOff && by > 0 ? 0 : timer + SETTLING_MS;
    return { by, wasOff };
  }

  /** Results from `nextId` on have no limit, since the clock may jump before they come. */
  ageLimits(keepMs: number, nextId: number): AgeLimit[] {
    const limits: AgeLimit[] = [];
    let endId = nextId;
    let oldest = this.#seen - keepMs;
    for (const { firstId, by } of this.#jumps.toReversed()) {
      limits.unshift({ firstId, endId, oldest });
      endId = firstId;
      oldest -= by;
    }
    return [{ firstId: 0, endId, oldest }, ...limits];
  }
}

/** A rest in either step gets no allowance, since its length is not known. */
function undoes(jump: Jump, step: number, time: number): boolean {
  const sinceJump = time - step - jump.at;
  return sinceJump < UNDO_WITHIN_MS && Math.abs(jump.by + step) < JUMP_MS;
}

function isPlausible(step: number, wasOff: boolean): boolean {
  return step > -JUMP_MS && step < (wasOff ? LONGEST_REST_MS : JUMP_MS);
}
