/** Small cameras take few connections. */
const MOST_UNDER_WAY = 4;
const MOST_OWED = 16;

/** Makes one request. It calls `answered` once it has a snapshot, or a stream has begun. */
type Ask = (signal: AbortSignal, answered: (by: 'snapshot' | 'stream') => void) => Promise<void>;

interface Request {
  cancel: AbortController;
  /** A part waits for its answer. */
  isForPart: boolean;
}

/** Decides when a camera is asked: at its interval, and at once for each part. */
export class Schedule {
  readonly #ask: Ask;
  readonly #intervalMs: number;
  readonly #fail: (error: unknown) => void;
  /** Oldest first. */
  readonly #underWay = new Set<Request>();
  /** How many parts have no request yet. */
  #owed = 0;
  #isStreaming = false;
  #isRunning = false;
  #askedAt = -Infinity;
  #timer: NodeJS.Timeout | undefined;

  constructor(ask: Ask, intervalMs: number, fail: (error: unknown) => void) {
    this.#ask = ask;
    this.#intervalMs = intervalMs;
    this.#fail = fail;
  }

  start(): void {
    this.#isRunning = true;
    this.#next();
  }

  stop(): void {
    this.#isRunning = false;
    clearTimeout(this.#timer);
    for (const request of this.#underWay) this.#cancel(request);
  }

  /** A request that was sent before the trigger is of no use to the part, and only in its way. */
  forPart(): void {
    if (this.#isStreaming) return;
    for (const request of this.#underWay) if (!request.isForPart) this.#cancel(request);
    this.#owed = Math.min(this.#owed + 1, MOST_OWED);
    this.#next();
  }

  #next(): void {
    clearTimeout(this.#timer);
    if (!this.#isRunning) return;
    for (; this.#owed > 0 && this.#underWay.size < MOST_UNDER_WAY; this.#owed--) this.#send(true);
    if (this.#underWay.size > 0) return;
    const waitMs = Math.max(0, this.#askedAt + this.#intervalMs - performance.now());
    this.#timer = setTimeout(() => this.#send(false), waitMs);
  }

  #send(isForPart: boolean): void {
    const request = { cancel: new AbortController(), isForPart };
    const { signal } = request.cancel;
    this.#underWay.add(request);
    this.#askedAt = performance.now();
    void this.#ask(signal, (by) => this.#answered(request, by))
      .catch((error: unknown) => {
        if (!signal.aborted) this.#fail(error);
      })
      .finally(() => {
        if (this.#underWay.delete(request)) this.#next();
      });
  }

  #answered(request: Request, by: 'snapshot' | 'stream'): void {
    this.#isStreaming = by === 'stream';
    if (this.#isStreaming) {
      this.#owed = 0;
      for (const other of this.#underWay) if (other !== request) this.#cancel(other);
      return;
    }
    // Images stay in order, so a request that has been overtaken is made anew.
    for (const older of this.#underWay) {
      if (older === request) break;
      this.#cancel(older);
      if (older.isForPart) this.#owed++;
    }
    // Only its decoding is left, so it need not be made anew if a later one overtakes it.
    request.isForPart = false;
  }

  #cancel(request: Request): void {
    this.#underWay.delete(request);
    request.cancel.abort();
  }
}
