const TICK_MS = 10;
/** After a longer pause the socket may have been full, and images may wait at the camera's end too. */
const STALL_MS = 100;
/** How long a stream gets to catch up after a stall. */
const CATCH_UP_MS = 1000;

/**
 * Knows how long the bytes of a stream can have waited unread. While the station is busy they pile
 * up in the socket, and an image that is read afterwards is older than it seems.
 */
export class Backlog {
  /** The bytes that are read now arrived after this, by `performance.now()`. */
  emptyAt = performance.now();
  readonly #timer = setInterval(() => this.#tick(), TICK_MS);
  #tickedAt = performance.now();
  #hasRead = false;
  /** The end of a stall, until the stream has been quiet for a tick. */
  #stalledAt: number | undefined;

  /** Whether only a new connection will get rid of what waits. */
  get isStuck(): boolean {
    return this.#stalledAt !== undefined && this.#tickedAt - this.#stalledAt > CATCH_UP_MS;
  }

  noteRead(): void {
    this.#hasRead = true;
  }

  close(): void {
    clearInterval(this.#timer);
  }

  /** Node reads its sockets between any two ticks. */
  #tick(): void {
    const now = performance.now();
    if (now - this.#tickedAt > STALL_MS) this.#stalledAt ??= now;
    else if (!this.#hasRead) this.#stalledAt = undefined;

    if (this.#stalledAt === undefined) this.emptyAt = this.#tickedAt;
    this.#tickedAt = now;
    this.#hasRead = false;
  }
}
