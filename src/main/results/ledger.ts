import { Emitter } from '../../shared/emitter.ts';
import { type ClockState, type ClockStep, ClockWatch, JUMP_MS } from './clock.ts';
import { type BatchCounts, counted, NO_COUNTS } from './counts.ts';
import type { ResultIds } from './ids.ts';
import type { Batch, Correction, Entry, PartRecord } from './records.ts';
import { shiftAround } from './shifts.ts';
import type { Recount } from './store/summaries.ts';

/** It is stored with each part, in the same transaction. */
export interface LedgerState {
  lastId: number;
  batch: Batch;
  counts: BatchCounts;
  clock: ClockState;
  /** Counts of parts up to an id that are a guess until the old results have been upgraded. */
  guessed?: { lastId: number; counts: Recount[] } | undefined;
}

export function newLedgerState(now: number): LedgerState {
  return {
    lastId: 0,
    batch: { id: now, name: null, since: now, until: null },
    counts: NO_COUNTS,
    clock: { seen: now, jumps: [] },
  };
}

/** The batch that is being counted, with its counts and the time. It lives in memory. */
export class Ledger {
  readonly clock: ClockWatch;
  /** Fires when there is something to store other than a part. */
  readonly changed = new Emitter();
  readonly jumped = new Emitter<ClockStep>();
  counts: BatchCounts;
  guessed: LedgerState['guessed'];
  /** The part that was judged last, as a count of one. It outlasts its batch, and is not stored. */
  newest: BatchCounts['parts'][number] | undefined;
  /** When that was, by `performance.now()`. */
  newestAt = 0;
  readonly #ids: ResultIds;
  readonly #shifts: () => string[];
  #batch: Batch;
  /** Both wait to be stored. */
  #ended: Batch[];
  #corrections: Correction[] = [];

  constructor(state: LedgerState, ended: Batch[], ids: ResultIds, shifts: () => string[]) {
    this.clock = new ClockWatch(state.clock);
    this.counts = state.counts;
    this.guessed = state.guessed;
    this.#batch = state.batch;
    this.#ended = ended;
    this.#ids = ids;
    this.#shifts = shifts;
  }

  /** Looks at the clock. A batch that has a name goes on through a change of shift. */
  current(): Batch {
    const step = this.clock.look(Date.now(), performance.now(), this.#ids.last + 1);
    if (step) this.#follow(step);
    const now = this.clock.steadyTime;
    // It would otherwise not end until the clock has caught up with it.
    if (this.#batch.since > now + JUMP_MS) this.#batch = { ...this.#batch, since: now };
    const shifts = this.#shifts();
    if (this.#batch.name === null && shifts.length > 0) {
      const { from } = shiftAround(shifts, now);
      if (this.#batch.since < from) this.#begin(null, from);
    }
    return this.#batch;
  }

  get hasCorrections(): boolean {
    return this.#corrections.length > 0;
  }

  newBatch(name: string | null): void {
    this.current();
    this.#begin(name, this.clock.steadyTime);
  }

  /** A part that began in an earlier batch is stored in that, and not counted here. */
  count(part: PartRecord): void {
    [this.newest] = counted(NO_COUNTS, part).parts;
    this.newestAt = performance.now();
    if (part.batchId === this.#batch.id) this.counts = counted(this.counts, part);
  }

  /** Puts the true numbers in the place of the guessed ones. */
  settle(recounted: Recount[]): void {
    const parts = this.counts.parts.map((own) => {
      const guess = this.guessed?.counts.find(({ key }) => key === own.recipeKey);
      const truth = recounted.find(({ key }) => key === own.recipeKey);
      if (!guess || !truth) return own;
      const total = own.total - guess.total + truth.total;
      const failed = own.failed - guess.failed + truth.failed;
      return { ...own, total, failed, passed: total - failed };
    });
    this.counts = { ...this.counts, parts };
    this.guessed = undefined;
    this.changed.emit();
  }

  /** What is to be stored. Call `stored` once it has been. */
  unsaved(): { entry: Omit<Entry, 'parts'>; stored(): void } {
    const batches = [...this.#ended, this.#batch];
    const corrections = [...this.#corrections];
    const state: LedgerState = {
      lastId: this.#ids.last,
      batch: this.#batch,
      counts: this.counts,
      clock: this.clock.state,
      guessed: this.guessed,
    };
    return {
      entry: { batches, corrections, ledger: JSON.stringify(state) },
      stored: () => {
        this.#ended = this.#ended.slice(batches.length - 1);
        this.#corrections = this.#corrections.slice(corrections.length);
      },
    };
  }

  #begin(name: string | null, since: number): void {
    this.#ended.push({ ...this.#batch, until: since });
    // As a time it needs no counter, which damage could lose.
    const id = Math.max(since, this.#batch.id + 1);
    this.#batch = { id, name, since, until: null };
    this.counts = NO_COUNTS;
    this.guessed = undefined;
    this.changed.emit();
  }

  #follow(step: ClockStep): void {
    const { correction } = step;
    if (correction) {
      this.#corrections.push(correction);
      const corrected = <Own extends BatchCounts['parts'][number]>(own: Own): Own => {
        if (own.last.id < correction.firstId) return own;
        const time = Math.min(Date.parse(own.last.time) - correction.by, correction.latest);
        return { ...own, last: { ...own.last, time: new Date(time).toISOString() } };
      };
      const { inspections, parts } = this.counts;
      this.counts = { inspections: inspections.map(corrected), parts: parts.map(corrected) };
      this.newest &&= corrected(this.newest);
    }
    this.jumped.emit(step);
    this.changed.emit();
  }
}
