import { EventEmitter, once } from 'node:events';
import type { Unsubscribe } from '../../../shared/emitter.ts';
import type { Frame } from '../../imaging/frame.ts';

/** Frames that come while this many wait are let pass, so that a slow teaching fills no memory. */
const MOST_WAITING = 8;

/** Frames as they come, kept until they are taken. */
export class Arrivals implements Disposable {
  readonly #waiting: Frame[] = [];
  readonly #events = new EventEmitter();
  readonly #unsubscribe: Unsubscribe;
  #last: { frame: Frame; time: number } | undefined;

  /** Of frames that follow each other within `gapMs`, only the first is kept. */
  constructor(subscribe: (offer: (frame: Frame) => void) => Unsubscribe, gapMs: number) {
    this.#unsubscribe = subscribe((frame) => {
      const [last, time] = [this.#last, performance.now()];
      // Each inspection of a camera tells of the same part's frame.
      if (last && (frame === last.frame || time - last.time < gapMs)) return;
      if (this.#waiting.length >= MOST_WAITING) return;
      this.#last = { frame, time };
      this.#waiting.push(frame.retain());
      this.#events.emit('arrived');
    });
  }

  /** The caller releases it. */
  async next(signal: AbortSignal): Promise<Frame> {
    if (this.#waiting.length === 0) await once(this.#events, 'arrived', { signal });
    return this.#waiting.shift() as Frame;
  }

  [Symbol.dispose](): void {
    this.#unsubscribe();
    for (const frame of this.#waiting.splice(0)) frame.release();
  }
}
