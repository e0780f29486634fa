import { type Shot, timedOut } from './mishaps.ts';

/** A part's wait for its image. It ends once, with the image or with the reason why there is none. */
export class Claim {
  /** The part's trigger, by `performance.now()`. */
  readonly since = performance.now();
  /** Whoever gets a frame from it must release that. */
  readonly shot: Promise<Shot>;
  isOpen = true;
  /** Whether a frame or a pulse of the camera may have gone by that it was not offered. */
  mayHaveMissed = false;
  readonly #resolve: (shot: Shot) => void;
  readonly #timer: NodeJS.Timeout;

  constructor(timeoutMs: number) {
    const { promise, resolve } = Promise.withResolvers<Shot>();
    this.shot = promise;
    this.#resolve = resolve;
    this.#timer = setTimeout(
      () => this.settle({ cause: 'timeout', reason: timedOut(timeoutMs) }),
      timeoutMs,
    );
  }

  settle(shot: Shot): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    clearTimeout(this.#timer);
    if ('frame' in shot) shot.frame.retain();
    this.#resolve(shot);
  }
}
