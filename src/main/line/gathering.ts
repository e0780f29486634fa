import { phrase } from '../../shared/phrase.ts';
import type { NoImage, Shot } from '../imaging/camera/mishaps.ts';

const doubt = (reason: NoImage['reason']): NoImage => ({ cause: 'lost-frame', reason });

const missing = (ms: number): NoImage =>
  doubt(
    phrase('reason.image-not-together', 'No image came within {ms} ms of the other cameras', {
      ms,
    }),
  );
const crowded = (ms: number): NoImage =>
  doubt(
    phrase(
      'reason.parts-too-close',
      'Two parts came within {ms} ms, so their images may be mixed up',
      {
        ms,
      },
    ),
  );

/**
 * The images of one part from several cameras that trigger themselves. It begins with the first and
 * lasts the whole window, since only then is it known that no camera has seen a second part in it.
 */
export class Gathering {
  isOpen = true;
  readonly #windowMs: number;
  readonly #shots = new Map<string, Shot>();
  readonly #ended = Promise.withResolvers<void>();
  readonly #onEnd: () => void;
  readonly #timer: NodeJS.Timeout;
  #isCrowded: boolean;

  /** `isCrowded`: it begins within the window of the part before. */
  constructor(windowMs: number, isCrowded: boolean, onEnd: () => void) {
    this.#onEnd = onEnd;
    this.#windowMs = windowMs;
    this.#isCrowded = isCrowded;
    this.#timer = setTimeout(() => this.#end(), windowMs);
  }

  /** Whether its images may be of different parts. */
  get isInDoubt(): boolean {
    return this.#isCrowded || this.#spreadMs() > this.#windowMs;
  }

  has(cameraId: string): boolean {
    return this.#shots.has(cameraId);
  }

  /** False if this camera has given its image already. The part is then in doubt, and the shot begins another. */
  add(cameraId: string, shot: Shot): boolean {
    if (this.#shots.has(cameraId)) {
      this.#isCrowded = true;
      this.#end();
      return false;
    }
    if ('frame' in shot) shot.frame.retain();
    this.#shots.set(cameraId, shot);
    return true;
  }

  /** Ask while it is open. The caller releases the frame. */
  async shotOf(cameraId: string): Promise<Shot> {
    await this.#ended.promise;
    if (this.#isCrowded) return crowded(this.#windowMs);
    const shot = this.#shots.get(cameraId);
    if (!shot || this.isInDoubt) return missing(this.#windowMs);
    if ('frame' in shot) shot.frame.retain();
    return shot;
  }

  /** Images that arrive together may have been exposed far apart. */
  #spreadMs(): number {
    const times = [...this.#shots.values()].flatMap((shot) =>
      'frame' in shot ? shot.frame.exposedAt : [],
    );
    return Math.max(...times) - Math.min(...times);
  }

  #end(): void {
    this.isOpen = false;
    clearTimeout(this.#timer);
    this.#onEnd();
    this.#ended.resolve();
    // This comes after all who have asked, so they take their holds first.
    void this.#ended.promise.then(() => {
      for (const shot of this.#shots.values()) if ('frame' in shot) shot.frame.release();
    });
  }
}
