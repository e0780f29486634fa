import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';

const FREE_TRIES = { ofName: 5, ofOrigin: 20 };
const FIRST_WAIT_MS = 5000;
const LONGEST_WAIT_MS = 5 * 60_000;
const FORGET_AFTER_MS = 60 * 60_000;
const MAX_RECORDS = 10_000;

interface Tries {
  count: number;
  lastAt: number;
}

/**
 * Slows the guessing of passwords. It counts for each origin, so that nobody on the network can lock
 * the technician out of the station's own window.
 */
export class Throttle {
  /** The least recently tried comes first. */
  readonly #tries = new Map<string, Tries>();
  readonly #now: () => number;

  constructor(now: () => number = () => performance.now()) {
    this.#now = now;
  }

  /** Counts a try as wrong until the function returned is called, so parallel tries count too. */
  admit(origin: string, name: string): () => void {
    const nameKey = `${origin} ${name}`;
    const [ofName, ofOrigin] = [this.#triesOf(nameKey), this.#triesOf(origin)];
    const waitMs = Math.max(
      this.#waitMs(ofName, FREE_TRIES.ofName),
      this.#waitMs(ofOrigin, FREE_TRIES.ofOrigin),
    );
    if (waitMs > 0) {
      const text = phrase(
        'access.throttled',
        'Too many wrong passwords. Try again in {seconds} s.',
        { seconds: Math.ceil(waitMs / 1000) },
      );
      throw new StationError('throttled', text);
    }
    this.#count(nameKey, ofName);
    this.#count(origin, ofOrigin);
    // One's own good password must not buy more guesses at another's.
    return () => {
      ofOrigin.count = Math.max(0, ofOrigin.count - ofName.count);
      ofName.count = 0;
    };
  }

  #triesOf(key: string): Tries {
    const tries = this.#tries.get(key);
    const recent = tries && this.#now() - tries.lastAt < FORGET_AFTER_MS;
    return recent ? tries : { count: 0, lastAt: 0 };
  }

  #waitMs({ count, lastAt }: Tries, free: number): number {
    if (count < free) return 0;
    return lastAt + Math.min(FIRST_WAIT_MS * 2 ** (count - free), LONGEST_WAIT_MS) - this.#now();
  }

  #count(key: string, tries: Tries): void {
    tries.count++;
    tries.lastAt = this.#now();
    this.#tries.delete(key);
    this.#tries.set(key, tries);
    const [oldest] = this.#tries.keys();
    if (oldest !== undefined && this.#tries.size > MAX_RECORDS) this.#tries.delete(oldest);
  }
}
