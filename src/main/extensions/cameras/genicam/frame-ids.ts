/** GigE Vision 1 counts frames from 1 to this, and then from 1 again. */
const LAST_SHORT_ID = 65_535;
/** A stream whose first frame has an id up to this may have been counted from 1. */
const FIRST_IDS = 16;

/** How many ids lie between the two. Negative if `id` is not the later one. */
function idsBetween(last: number, id: number): number {
  if (last > LAST_SHORT_ID || id > LAST_SHORT_ID) return id - last - 1;
  const ahead = (id - last + LAST_SHORT_ID) % LAST_SHORT_ID;
  return ahead < LAST_SHORT_ID / 2 ? ahead - 1 : -1;
}

/** Finds the frames that never came from the gaps in the ids of those that did. */
export class FrameIds {
  #last: number | undefined;
  /** An id that went back: either that frame was overtaken, or the camera counts anew. */
  #behind: number | undefined;
  #unnumberedSince = 0;
  #isNewStream = false;

  /** Some cameras count on through a restart of their stream, and others from 1 again. */
  streamStarts(): void {
    this.#isNewStream = true;
  }

  /** Null stands for a frame that came without its id. Returns how many were missed before it. */
  note(id: number | null): number {
    if (id === null) {
      this.#unnumberedSince++;
      return 0;
    }
    const origins = [this.#last, this.#behind];
    if (this.#isNewStream && this.#last !== undefined && id <= FIRST_IDS) origins.push(0);
    const gaps = origins
      .map((origin) => (origin === undefined ? -1 : idsBetween(origin, id)))
      .filter((gap) => gap >= 0);
    this.#isNewStream = false;
    if (gaps.length === 0 && this.#last !== undefined) {
      this.#behind = id;
      return 0;
    }
    const missed = gaps.length > 0 ? Math.min(...gaps) - this.#unnumberedSince : 0;
    this.#last = id;
    this.#behind = undefined;
    this.#unnumberedSince = 0;
    return Math.max(0, missed);
  }
}
