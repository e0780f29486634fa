/** GigE Vision 1 counts frames from 1 to this, and then from 1 again. */
const LAST_SHORT_ID = 65_535;

/** Finds the frames that never came from the gaps in the ids of those that did. */
export class FrameIds {
  #last: number | undefined;
  #damagedSince = 0;

  /** Null stands for a damaged frame, whose id cannot be trusted. Returns how many were missed. */
  note(id: number | null): number {
    if (id === null) {
      this.#damagedSince++;
      return 0;
    }
    const last = this.#last ?? id;
    const wrapped = id < last && last <= LAST_SHORT_ID && last - id > LAST_SHORT_ID / 2;
    const gap = id - last - 1 + (wrapped ? LAST_SHORT_ID : 0);
    const missed = Math.max(0, gap - this.#damagedSince);
    this.#last = id;
    this.#damagedSince = 0;
    return missed;
  }
}
